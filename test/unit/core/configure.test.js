import { setTimeout as sleep } from 'node:timers/promises';
import { configure, flush, getLogger, setLevels } from 'stowlog';
import { afterEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

const LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'verbose', 'ludicrous'];
const levelOf = (...args) => LEVELS.findLast(getLogger(...args).wouldLog) ?? 'off';

test('silent until configured, then Info to the console, for earlier loggers too', async () => {
  const info = vi.spyOn(console, 'info').mockReturnValue();
  const debug = vi.spyOn(console, 'debug').mockReturnValue();
  const log = getLogger('early');
  log.info('unheard');
  expect(log.wouldLog('fatal')).toBe(false);
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 0 });
  configure();
  log.info('heard');
  log.debug('too low');
  expect(info.mock.calls).toEqual([[expect.stringMatching(/\|early\|heard$/)]]);
  expect(debug).not.toHaveBeenCalled();
});

test('levels are inherited along the dots, down to instances', () => {
  recordLogs({
    level: 3,
    levels: { shop: 'DEBUG', 'shop.Cart': 'off', 'shop.Cart.7': 'Verbose', 'shop.Pay': '2' },
  });
  expect(levelOf('shopping')).toBe('warn');
  expect(levelOf('shop.Till.Drawer')).toBe('debug');
  expect(levelOf('shop.Cart', { instance: 8 })).toBe('off');
  expect(levelOf('shop.Cart', { instance: 7 })).toBe('verbose');
  expect(levelOf('shop.Pay')).toBe('error');
  for (const name of ['', '.', '..a', 'constructor', '__proto__']) expect(levelOf(name)).toBe('warn');
});

test('tracing is inherited on its own', () => {
  const { records } = recordLogs({
    level: 'fatal',
    levels: { 'a.b': 7 },
    traces: { a: true, 'a.c.1': false },
  });
  for (const log of [getLogger('a.b'), getLogger('a.c'), getLogger('a.c', { instance: 1 }), getLogger('z')])
    log.entry('run()');
  expect(records).toMatchObject([
    { logger: 'a.b', kind: 'entry', level: 'debug' },
    { logger: 'a.c', kind: 'entry', level: 'debug' },
  ]);
});

test('overrides lie over the configuration, outlast configure, and can be lifted', () => {
  const config = { level: 'warn', levels: { a: 'error', b: 'error' }, appenders: [() => {}] };
  const child = getLogger('a').child({});
  recordLogs(config);
  setLevels({ level: 'info', levels: { a: 'verbose' }, trace: true });
  configure(config);
  expect([levelOf('a'), levelOf('b'), levelOf('c'), child.isTracing()]).toEqual([
    'verbose',
    'error',
    'info',
    true,
  ]);
  setLevels();
  expect([levelOf('a'), levelOf('c'), child.isTracing()]).toEqual(['error', 'warn', false]);
});

test.each([
  [{ level: 'loud' }, 'unknown level "loud"'],
  [{ level: '' }, 'unknown level ""'],
  [{ level: null }, 'unknown level "null"'],
  [{ level: 8 }, 'unknown level "8"'],
  [{ level: 'length' }, 'unknown level "length"'],
  [{ levels: { a: 'loud' } }, 'unknown level "loud"'],
  [{ traces: { a: 'yes' } }, 'invalid option "traces"'],
  [{ appender: [] }, 'unknown option "appender"'],
  [{ appenders: [{}] }, 'invalid option "appenders"'],
  [{ contextStorage: {} }, 'invalid option "contextStorage"'],
  [null, 'invalid options'],
])('%j is refused, and the old configuration stays', (config, message) => {
  const { records } = recordLogs();
  expect(() => configure(config)).toThrow(message);
  getLogger('a').ludicrous('still on');
  expect(records).toHaveLength(1);
});

test('changing a table after configure changes nothing', () => {
  const levels = { a: 'warn' };
  recordLogs({ levels });
  levels.a = 'nonsense';
  expect(levelOf('a')).toBe('warn');
});

test('getLogger takes a class, and names a wrong option', () => {
  const { records } = recordLogs();
  getLogger(class Cart {}, { instance: 0 }).info('made');
  expect(records).toMatchObject([{ logger: 'Cart', instance: '0' }]);
  expect(() => getLogger()).toThrow('"name"');
  expect(() => getLogger('a', { instance: {} })).toThrow('"instance"');
});

test('only appenders that are no longer in use are closed, and once', () => {
  const [kept, replaced] = [vi.fn(), vi.fn()];
  const closing = (close) => Object.assign(() => {}, { close });
  configure({ appenders: [closing(kept), closing(replaced), closing(replaced)] });
  configure({ appenders: [closing(kept)] });
  expect([kept.mock.calls.length, replaced.mock.calls.length]).toEqual([0, 1]);
});

test('flush waits for a replaced appender, also after a later change that replaces none', async () => {
  let closed = false;
  const close = async () => {
    await new Promise(setImmediate);
    closed = true;
  };
  configure({ appenders: [Object.assign(() => {}, { close })] });
  configure({ appenders: [] });
  configure({ appenders: [], level: 'warn' });
  await flush();
  expect(closed).toBe(true);
});

test('flush waits for every generation of replaced appenders', async () => {
  const closed = [];
  const closingIn = (ms) => Object.assign(() => {}, { close: async () => closed.push(await sleep(ms, ms)) });
  for (const appenders of [[closingIn(30)], [closingIn(1)], []]) configure({ appenders });
  await flush();
  expect(closed.sort()).toEqual([1, 30]);
});

test('a close that hangs delays only one flush', async () => {
  vi.useFakeTimers();
  configure({ appenders: [Object.assign(() => {}, { close: () => new Promise(() => {}) })] });
  configure({ appenders: [] });
  await Promise.all([flush(), vi.advanceTimersByTimeAsync(25_000)]);
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 0 });
});

test('flush adds up the counts, and survives appenders that fail or hang', async () => {
  vi.useFakeTimers();
  const flushing = (flush) => Object.assign(() => {}, { flush });
  const counts = async () => ({ delivered: 3, pending: 2, dropped: 1 });
  const flushes = [
    counts,
    counts,
    () => counts(),
    () => Promise.reject(new Error('Broken')),
    () => new Promise(() => {}),
  ];
  const { errors } = recordLogs({ appenders: flushes.map(flushing) });
  const result = flush();
  await vi.runAllTimersAsync();
  expect(await result).toEqual({ delivered: 6, pending: 4, dropped: 2 });
  expect(errors.map(String)).toEqual(['Error: Broken']);
});
