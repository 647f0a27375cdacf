import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { consoleAppender, getLogger } from 'stowlog';
import { captureConsole } from 'stowlog/browser';
import { flightRecorder, throttle } from 'stowlog/filters';
import { configureFromFile } from 'stowlog/node';
import { recordingAppender } from 'stowlog/testing';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { bundle } from '../../support/bundle.js';
import { logFolder } from '../../support/log-folder.js';
import { recordLogs } from '../../support/record-logs.js';

const METHODS = ['error', 'warn', 'info', 'log', 'debug'];
const toConsole = consoleAppender({ layout: ({ message }) => `line: ${message}` });
let printed;
let records;

beforeEach(() => {
  printed = [];
  const methods = METHODS.map((method) => [method, (...args) => printed.push([method, ...args])]);
  vi.stubGlobal('console', Object.fromEntries(methods));
  const appender = recordingAppender();
  records = appender.records;
  recordLogs({ appenders: [toConsole, appender] });
});
afterEach(() => vi.unstubAllGlobals());

/** Wraps the console the way a monitoring tool does, and returns the calls that it sees. */
function wrapByAnotherTool() {
  const seen = [];
  for (const method of METHODS) {
    const original = console[method];
    console[method] = (...args) => {
      seen.push([method, ...args]);
      original(...args);
    };
  }
  return seen;
}

test('each call makes one record and prints once, as it was made', () => {
  captureConsole();
  const cart = { items: 2 };
  for (const method of METHODS) console[method]('Cart', cart);
  expect(records).toMatchObject(
    ['error', 'warn', 'info', 'info', 'debug'].map((level) => ({ level, logger: 'console', fields: cart })),
  );
  expect(printed).toEqual(METHODS.map((method) => [method, 'Cart', cart]));
  expect(printed[0][2]).toBe(cart);
});

test('the console appender’s own lines are printed and not captured', () => {
  captureConsole();
  getLogger('app').info('Hello');
  expect(printed).toEqual([['info', 'line: Hello']]);
  expect(records).toHaveLength(1);
});

test('nor is the line for a throttle’s count', () => {
  const appender = recordingAppender();
  recordLogs({ processors: [throttle({ limit: 1, per: 50 })], appenders: [toConsole, appender] });
  vi.useFakeTimers();
  captureConsole();
  for (let call = 0; call < 3; call++) getLogger('app').info('Hello');
  vi.runAllTimers();
  vi.useRealTimers();
  expect(appender.records.map(({ logger }) => logger)).toEqual(['app', 'app']);
});

test('a call outside levels, or below the logger’s level, only prints', () => {
  const { records } = recordLogs({ level: 'info' });
  captureConsole({ levels: ['warn', 'debug'] });
  for (const method of METHODS) console[method](method);
  expect(records.map(({ message }) => message)).toEqual(['warn']);
  expect(printed).toHaveLength(5);
});

test.each([
  [['%s has %d items', 'Ann', 2, 'now'], 'Ann has 2 items now'],
  [['Fetching %s failed', new URL('https://shop.example/a')], 'Fetching https://shop.example/a failed'],
  [['was %o, now %o', { id: 1 }, { id: 2 }], 'was {id: 1}, now {id: 2}'],
  [['%O of %s', [1, 2], () => {}], '[1, 2] of [Function anonymous]'],
  [['Got %s twice', new RangeError('Two')], 'Got RangeError: Two twice'],
  [['%cStyled', 'color: red'], 'Styled'],
  [['100%% of %s and %s', Symbol('a')], '100% of Symbol(a) and %s'],
  [['100%% alone'], '100%% alone'],
  [
    [
      'Callback',
      function explode() {
        throw new Error('Called');
      },
    ],
    'Callback [Function explode]',
  ],
])('%j has the message %j', (args, message) => {
  captureConsole();
  console.log(...args);
  expect(records).toMatchObject([{ message }]);
});

test('of two objects with one key, neither is lost', () => {
  captureConsole();
  console.log('Changed', { id: 1 }, { id: 2 }, { by: 'ann' });
  expect(records).toMatchObject([{ message: 'Changed {id: 2}', fields: { id: 1, by: 'ann' } }]);
});

test('an error behind %o keeps its stack', () => {
  captureConsole();
  const error = new Error('No cart');
  console.error('%o\n\n%s', error, 'In <Cart>');
  expect(records).toMatchObject([{ message: 'In <Cart>', error: { stack: error.stack } }]);
});

test('tools that wrap the console before or after see each call once', () => {
  const before = wrapByAnotherTool();
  captureConsole();
  const after = wrapByAnotherTool();
  console.warn('Hello');
  for (const seen of [before, after, printed]) expect(seen).toEqual([['warn', 'Hello']]);
  expect(records).toHaveLength(1);
});

test('a second copy of the package adds no record and no line', async () => {
  const source = await bundle("export { captureConsole } from 'stowlog/browser';", {
    format: 'iife',
    globalName: 'copy',
  });
  const stopFirst = captureConsole();
  new Function(`${source}; return copy;`)().captureConsole();
  console.log('both');
  stopFirst();
  console.log('second');
  expect(records.map(({ message }) => message)).toEqual(['both', 'second']);
  expect(printed).toHaveLength(2);
});

test('stopping restores the console', () => {
  const original = { ...console };
  captureConsole()();
  expect({ ...console }).toEqual(original);
});

test('stopping leaves a later tool in place', () => {
  const stop = captureConsole();
  const seen = wrapByAnotherTool();
  stop();
  console.log('Hello');
  expect([records.length, seen.length, printed.length]).toEqual([0, 1, 1]);
});

test('what else a captured call sets off is still printed', () => {
  const broken = () => {
    throw 'Broken appender';
  };
  recordLogs({
    appenders: [flightRecorder({}, toConsole), broken],
    onError: (error) => console.error(error),
  });
  getLogger('app').debug('History');
  printed.length = 0;
  captureConsole();
  console.error('Failed');
  expect(printed.map(([, text]) => text)).toEqual(['line: History', 'Broken appender', 'Failed']);
});

test('so is a failure of the captured call’s own record', () => {
  const broken = () => {
    throw 'Broken appender';
  };
  recordLogs({ appenders: [broken], onError: (error) => console.warn(error) });
  captureConsole();
  console.warn('Low stock');
  expect(printed.map(([, text]) => text)).toEqual(['Broken appender', 'Low stock']);
});

test.each(['System.out', 'System.err'])('a file’s console appender on %s repeats no call', (stream) => {
  const path = join(logFolder(), 'simplelog.properties');
  writeFileSync(path, `simplelog.defaultLevel=Debug\nsimplelog.console=${stream}`);
  configureFromFile(path);
  captureConsole();
  for (const method of METHODS) console[method]('Hello');
  expect(printed).toEqual(METHODS.map((method) => [method, 'Hello']));
});

test.each(['debug', 'log', 'error'])(
  'a read-only console.%s is left alone, and the console stays heard',
  (fixed) => {
    Object.defineProperty(console, fixed, { writable: false });
    const stop = captureConsole();
    for (const method of METHODS) console[method](method);
    stop();
    expect(records.map(({ message }) => message)).toEqual(METHODS.filter((method) => method !== fixed));
    expect(printed).toEqual(METHODS.map((method) => [method, method]));
  },
);

test('a wrong option is named', () => {
  expect(() => captureConsole({ levels: ['table'] })).toThrow('"levels"');
});
