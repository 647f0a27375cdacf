import { devConsole, getLogger } from 'stowlog';
import { redact } from 'stowlog/filters';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('shop.Cart', 'c7');
let printed;

beforeEach(() => {
  vi.useFakeTimers({ now: new Date(2006, 1, 9, 8, 38, 11, 269) });
  printed = [];
  for (const method of ['error', 'warn', 'info', 'log', 'debug'])
    vi.spyOn(console, method).mockImplementation((...args) => printed.push(...args));
  recordLogs({ trace: true, processors: [redact()], appenders: [devConsole({ colors: false })] });
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

/** The lines without the columns of time, level and logger. */
const texts = () => printed.flatMap((text) => text.split('\n')).map((line) => line.slice(36));

test('lines are aligned, and a string does not look like a number', () => {
  log.warn('Low', { count: 12, sku: '12', 'a b': [null, "it's"] });
  getLogger('AVeryLongNameOfAClass').ludicrousObject('text', '12');
  expect(printed).toEqual([
    "08:38:11.269 WARN  Cart[c7]         Low { count: 12, sku: '12', 'a b': [null, 'it\\'s'] }",
    "08:38:11.269 LUDIC …ongNameOfAClass text '12'",
  ]);
});

test('a wide value takes a line for each member', () => {
  log.infoObject('order', { note: 'x'.repeat(70), address: { city: 'Nelson' } });
  expect(texts()).toEqual(['order {', `  note: '${'x'.repeat(70)}'`, "  address: { city: 'Nelson' }", '}']);
});

test('calls are indented and timed', () => {
  log.entry('add()');
  log.traced('price()', () => {
    vi.advanceTimersByTime(5);
    log.info('Priced');
  });
  vi.advanceTimersByTime(7);
  log.exit('add()', { items: 1 });
  log.exit('unknown()');
  expect(texts()).toEqual([
    '→ add()',
    '│ → price()',
    '│ │ Priced',
    '│ ← price() 5 ms',
    '← add() 12 ms { items: 1 }',
    '← unknown()',
  ]);
});

test('an exit that never comes stops indenting: at its caller’s exit, after a while, or at a depth', () => {
  log.entry('outer()');
  log.entry('threw()');
  log.exit('outer()');
  log.info('left');
  expect(texts().at(-1)).toBe('left');

  for (let count = 0; count < 500; count++) log.entry('lost()');
  expect(texts().at(-1)).toBe(`${'│ '.repeat(10)}→ lost()`);
  vi.advanceTimersByTime(5000);
  log.info('left');
  log.exit('lost()');
  expect(texts().slice(-2)).toEqual(['left', '← lost() 5000 ms']);
});

test('bytes are hex, and longer ones a dump', () => {
  log.infoObject('short', new Uint8Array([6, 154]));
  log.info('Read', { body: new TextEncoder().encode('GET /cart HTTP/1.1\r\n') });
  log.info(new Uint8Array(2000));
  expect(texts().slice(0, 5)).toEqual([
    'short 0x[06, 9A]',
    'Read { body: <20 bytes> }',
    '0000  47 45 54 20 2F 63 61 72 74 20 48 54 54 50 2F 31  GET /cart HTTP/1',
    '0010  2E 31 0D 0A                                      .1··',
    '<2000 bytes>',
  ]);
  expect(texts().at(-1)).toBe('…(976 more)');
});

test('an error has its heading once, its properties and its causes', () => {
  const error = Object.assign(new TypeError('No cart', { cause: 'logout' }), {
    code: 7,
    stack: 'add@app.js:1:2',
  });
  log.error(error);
  log.error('Failed', error);
  const rest = ['  {code: 7}', '  add@app.js:1:2', 'Caused by: logout'];
  expect(texts()).toEqual(['TypeError: No cart', ...rest, 'Failed', 'TypeError: No cart', ...rest]);
});

test('users’ text stays text, and what was masked stays masked', () => {
  const text = '%s %c \x1b[2J\n08:38:11.269 FATAL forged';
  getLogger(text, text).error(text, { [text]: text, password: 'hunter2' }, new Error(text));
  expect(printed).toHaveLength(1);
  expect(printed[0]).toContain('%s %c \\u001b[2J');
  expect(printed[0]).not.toContain('\x1b');
  expect(printed[0]).not.toMatch(/\n\S|hunter2/);
});

test('a wrong option is named', () => {
  expect(() => devConsole({ colors: 'yes' })).toThrow('"colors"');
});
