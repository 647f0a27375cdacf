import fc from 'fast-check';
import { configure, getLogger, simpleLayout } from 'stowlog';
import { afterEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const log = getLogger('shop.cart.Cart', { instance: 'c7' });

function print(calls) {
  const { records } = recordLogs({ trace: true });
  calls();
  return records.map(simpleLayout());
}

test("the five kinds print in Simple Log's format, in local time", () => {
  vi.stubEnv('TZ', 'Australia/Sydney');
  vi.setSystemTime('2006-02-08T21:38:11.009Z');
  const lines = print(() => {
    log.entry('add()');
    log.info('Added', { sku: 'A1' });
    log.debugObject('bytes', new Uint8Array([6, 154]));
    log.debugObject('names', ['One', 'Two']);
    log.errorException(
      Object.assign(new Error('Out of stock'), { stack: 'Error: Out of stock\n    at add (cart.js:1:2)' }),
    );
    vi.setSystemTime('2006-02-08T21:38:12.270Z');
    log.exit('add()');
    getLogger('shop.Till', { longName: true }).info('Open');
  });
  expect(lines).toEqual([
    'Thu 2006/02/09 08:38:11.009|>>>|main|Cart[c7]|add()',
    'Thu 2006/02/09 08:38:11.009|   |main|Cart[c7]|Added|{sku: A1}',
    'Thu 2006/02/09 08:38:11.009|---|main|Cart[c7]|bytes|0x[06, 9A]',
    'Thu 2006/02/09 08:38:11.009|---|main|Cart[c7]|names|[One, Two]',
    'Thu 2006/02/09 08:38:11.009|***|main|Cart[c7]|Error: Out of stock\n    at add (cart.js:1:2)',
    'Thu 2006/02/09 08:38:12.270|<<<|main|Cart[c7]|add()',
    'Thu 2006/02/09 08:38:12.270|   |main|shop.Till|Open',
  ]);
});

test.each([
  [{ name: 'A', message: 'm', stack: { toString: 1 } }, 'A: m\n    {toString: 1}'],
  [{ name: { toString: 1 }, message: 'm' }, '{name: {toString: 1}, message: m}'],
  [null, 'null'],
])('the cause %j prints', (cause, text) => {
  expect(print(() => log.error(new Error('Failed', { cause })))[0].split('Caused by: ')[1]).toBe(text);
});

test('control characters are shown as escapes', () => {
  expect(print(() => log.info('a\nb\x1b[2J\x9b\u202e'))[0]).toMatch(/\|a\\nb\\u001b\[2J\\u009b\\u202e$/);
});

test('no input forges a line or drives a terminal', () => {
  const text = fc.string({ unit: fc.constantFrom(...'\n\r\x1b\x07\x85\x9b\u2028a |') });
  const property = fc.property(text, text, text, (a, b, c) => {
    const error = Object.assign(new Error(a, { cause: b }), { name: b, stack: c, [a]: b });
    for (const line of print(
      () => getLogger(a, { instance: b }).info(c, { [a]: [b] }, error) ?? log.infoObject(a, b),
    )) {
      expect(line.replaceAll('\n    ', '')).not.toMatch(/[\p{Cc}\u2028]/u);
    }
  });
  fc.assert(property, { seed: 1 });
});

test('the console method matches the level, and gets the line as its only argument', () => {
  const calls = [];
  for (const method of ['error', 'warn', 'info', 'debug']) {
    vi.spyOn(console, method).mockImplementation((...args) =>
      calls.push([method, args.length, args[0].slice(-6)]),
    );
  }
  configure({ level: 7 });
  for (let level = 1; level <= 7; level++) log.db(level, '%s %c');
  expect(calls.map(([method]) => method)).toEqual([
    'error',
    'error',
    'warn',
    'info',
    'debug',
    'debug',
    'debug',
  ]);
  for (const [, ...rest] of calls) expect(rest).toEqual([1, '|%s %c']);
});
