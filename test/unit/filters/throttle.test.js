import { flush, getLogger } from 'stowlog';
import { redact, throttle } from 'stowlog/filters';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');
const repeat = (times, act) => Array.from({ length: times }, (_, index) => act(index));
const counts = (records) => records.map(({ fields }) => fields?.throttled);
const total = (records) => counts(records).reduce((sum, count = 1) => sum + count, 0);

beforeEach(() => vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('a render loop gives a few records, then one with the count of the rest', () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 3, per: 1000 })] });
  repeat(1000, (frame) => log.error(new TypeError('No cart'), { frame }));
  vi.advanceTimersByTime(999);
  expect(records).toHaveLength(3);
  vi.advanceTimersByTime(1);
  expect(records.slice(3)).toMatchObject([
    { level: 'error', error: { message: 'No cart' }, fields: { frame: 999, throttled: 997 } },
  ]);
  log.error(new TypeError('No cart'));
  expect(records).toHaveLength(5);
  expect(vi.getTimerCount()).toBe(0);
});

test('an app’s own `throttled: true` is not taken for a count', () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 1 })] });
  repeat(5, () => log.warn('Too many requests', { throttled: true }));
  expect(records).toHaveLength(1);
});

test('records that differ do not use up one another’s limit', () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 1 })] });
  log.error('Failed');
  log.warn('Failed');
  getLogger('other').error('Failed');
  log.error('Failed', new Error('one'));
  log.error('Failed', new Error('two'));
  expect(records).toHaveLength(5);
});

test('the count goes through later processors, and not through earlier ones again', () => {
  const prefix = (record) => ({ ...record, message: `> ${record.message}` });
  const { records } = recordLogs({ processors: [prefix, throttle({ limit: 1 }), redact()] });
  repeat(3, () => log.info('Hello', { password: 'hunter2' }));
  vi.runAllTimers();
  expect(records[1]).toMatchObject({ message: '> Hello', fields: { password: '[Redacted]', throttled: 2 } });
});

test('a later processor that throws drops the count’s record and is reported', () => {
  const broken = () => {
    throw new Error('Broken');
  };
  const { records, errors } = recordLogs({ processors: [throttle({ limit: 1 }), broken] });
  repeat(2, () => log.info('Hello'));
  vi.runAllTimers();
  expect(records).toEqual([]);
  expect(errors).toHaveLength(2);
});

test('two throttles, one inside a user’s processor, lose no count', () => {
  const burst = throttle({ limit: 2, per: 100 });
  const { records } = recordLogs({
    processors: [(record) => burst(record), throttle({ limit: 3, per: 1000 })],
  });
  repeat(300, () => {
    log.info('Hello');
    vi.advanceTimersByTime(10);
  });
  vi.runAllTimers();
  expect(records.length).toBeLessThan(60);
  expect(total(records)).toBe(300);
});

test('endless distinct messages make it let go of earlier ones, with their counts', () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 1, per: 60_000 })] });
  repeat(20_000, (index) => repeat(3, () => log.info(index)));
  expect(60_000 - total(records)).toBeLessThanOrEqual(2 * 500);
  vi.runAllTimers();
  expect(total(records)).toBe(60_000);
});

test('a clock that is set back starts a new period', () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 1 })] });
  repeat(2, () => log.info('Hello'));
  vi.setSystemTime(Date.now() - 3_600_000);
  log.info('Hello');
  expect(counts(records)).toEqual([undefined, 1, undefined]);
});

test('at the edge it sets no timer, and the next period brings the count', () => {
  vi.stubGlobal('EdgeRuntime', 'edge-runtime');
  const { records } = recordLogs({ processors: [throttle({ limit: 1 })] });
  repeat(5, () => log.info('Hello'));
  expect(vi.getTimerCount()).toBe(0);
  vi.advanceTimersByTime(1000);
  log.info('Later');
  expect(counts(records)).toEqual([undefined, 4, undefined]);
});

test('flush() releases the count, and the period goes on', async () => {
  const { records } = recordLogs({ processors: [throttle({ limit: 1, per: 60_000 })] });
  repeat(5, () => log.info('Hello'));
  await flush();
  log.info('Hello');
  expect(counts(records)).toEqual([undefined, 4]);
  await flush();
  expect(counts(records)).toEqual([undefined, 4, 1]);
  expect(vi.getTimerCount()).toBe(0);
});

test('a wrong option is named', () => {
  expect(() => throttle({ limit: 0 })).toThrow('"limit"');
  expect(() => throttle({ per: '1s' })).toThrow('"per"');
  expect(() => throttle({ per: Infinity })).toThrow('"per"');
});
