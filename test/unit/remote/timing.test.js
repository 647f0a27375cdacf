import { flush, getLogger } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { backOffMs, retryAfterMs } from '../../../src/remote/retry.js';
import { recordsOf } from '../../support/endpoint.js';
import { recordLogs } from '../../support/record-logs.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const log = getLogger('app');

/** Minutes cannot pass on a real server, so these tests have a fake clock and answer in process. */
function start(answer, options) {
  const attempts = [];
  async function fetch(_, { body, keepalive }) {
    attempts.push({ time: Date.now(), keepalive, bytes: body.length, records: recordsOf(JSON.parse(body)) });
    return { status: await answer(), headers: new Headers(), text: async () => '' };
  }
  recordLogs({ appenders: [remoteAppender({ url: 'http://127.0.0.1/logs', fetch, ...options })] });
  return attempts;
}

/** Returns a function that fires an event at a hidden page. */
function stubPage() {
  const page = new EventTarget();
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  vi.stubGlobal('document', { hidden: true });
  return (type) => page.dispatchEvent(new Event(type));
}

async function trickle(count, gapMs, level = 'info') {
  for (let index = 0; index < count; index++) {
    log[level](index);
    await vi.advanceTimersByTimeAsync(gapMs);
  }
}

test('in a steady trickle no record waits longer than the interval, and then no timer is left', async () => {
  const attempts = start(() => 200);
  expect(vi.getTimerCount()).toBe(0);
  await trickle(100, 70);
  await vi.advanceTimersByTimeAsync(1000);
  const waits = attempts.flatMap(({ time, records }) => records.map((record) => time - record.time));
  expect(waits).toHaveLength(100);
  expect(Math.max(...waits)).toBe(1000);
  expect(attempts).toHaveLength(7);
  expect(vi.getTimerCount()).toBe(0);
});

test.each([
  ['503', () => 503],
  ['a network failure', () => Promise.reject(new TypeError('Failed to fetch'))],
  ['a hanging request', () => new Promise(() => {})],
])('ten minutes of %s take at most 25 attempts, whatever is logged', async (_, fault) => {
  vi.spyOn(Math, 'random').mockReturnValue(0);
  let down = true;
  const attempts = start(() => (down ? fault() : 200));
  await trickle(600, 1000, 'error');
  expect(attempts.length).toBeLessThanOrEqual(25);
  down = false;
  await vi.advanceTimersByTimeAsync(75_000);
  expect(vi.getTimerCount()).toBe(0);
  expect(await flush()).toEqual({ delivered: 600, pending: 0, dropped: 0 });
});

test('online cuts a back-off short', async () => {
  const fire = stubPage();
  const attempts = start(() => 503);
  await trickle(1, 10, 'error');
  fire('online');
  await vi.advanceTimersByTimeAsync(10);
  expect(attempts).toHaveLength(2);
});

test('after a long outage the backlog is batched again', async () => {
  let down = true;
  const attempts = start(() => (down ? 503 : 200));
  await trickle(500, 10);
  await vi.advanceTimersByTimeAsync(3_600_000);
  down = false;
  attempts.length = 0;
  await vi.advanceTimersByTimeAsync(60_000);
  expect(attempts.flatMap(({ records }) => records)).toHaveLength(500);
  expect(attempts.length).toBeLessThan(10);
});

test.each([400, 413])('an onDrop that logs each %i cannot flood the server', async (status) => {
  const slowly = () => new Promise((resolve) => setTimeout(resolve, 10, status));
  const attempts = start(slowly, { onDrop: () => log.error('Dropped') });
  await trickle(1, 10_000, 'error');
  expect(attempts.length).toBeLessThan(25);
});

test.each(['visibilitychange', 'pagehide'])(
  '%s sends errors first with keepalive, within the allowance',
  async (type) => {
    const fire = stubPage();
    const attempts = start(() => new Promise(() => {}));
    for (let index = 0; index < 100; index++) {
      log[index < 99 ? 'info' : 'error'](index, { padding: 'x'.repeat(index < 99 ? 1000 : 5000) });
      await Promise.resolve();
    }
    fire(type);
    fire(type);
    await vi.advanceTimersByTimeAsync(0);
    const leaving = attempts.filter(({ keepalive }) => keepalive);
    expect(leaving).toHaveLength(1);
    expect(leaving[0].records.slice(0, 2).map(({ message }) => message)).toEqual(['99', '0']);
    expect(leaving[0].bytes).toBeGreaterThan(58_000);
    expect(leaving[0].bytes).toBeLessThan(61_000);
  },
);

test('an onDrop that logs into a full outbox cannot loop', async () => {
  let drops = 0;
  start(() => 503, { maxBytes: 100, onDrop: () => ++drops < 1000 && log.info('Dropped') });
  await trickle(1, 100);
  expect(drops).toBe(1);
});

test('a hidden page keeps to the back-off after a failure', async () => {
  const fire = stubPage();
  const attempts = start(() => 503);
  fire('visibilitychange');
  await trickle(150, 20);
  expect(attempts.length).toBeLessThan(4);
});

test('a loop of log calls cannot outgrow maxBytes, and every record is accounted for', async () => {
  let dropped = 0;
  start(() => 200, {
    maxBytes: 50_000,
    onDrop(count) {
      dropped += count;
    },
  });
  for (let index = 0; index < 20_000; index++) log.info(index);
  expect(dropped).toBeGreaterThan(19_400);
  expect(await flush()).toEqual({ delivered: 20_000 - dropped, pending: 0, dropped });
});

test('the back-off runs from 1 s to 60 s', () => {
  expect([1, 2, 3, 7, 2000].map((failures) => backOffMs(failures, 0))).toEqual([
    1000, 2000, 4000, 40_000, 40_000,
  ]);
  expect(backOffMs(2000, 1)).toBe(60_000);
});

test.each([
  ['120', 120_000],
  ['Thu, 01 Jan 1970 00:01:00 GMT', 50_000],
  ['99999999999', 86_400_000],
  ['0', 0],
  ['soon', 0],
  [null, 0],
])('Retry-After: %s means %i ms', (header, ms) => {
  expect(retryAfterMs(header, 10_000)).toBe(ms);
});
