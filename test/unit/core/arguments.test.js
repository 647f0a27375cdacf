import { getLogger } from 'stowlog';
import { expect, test } from 'vitest';
import { recordLogs, recordOf } from '../../support/record-logs.js';

const log = getLogger('shop.Cart');

test('a record has the documented shape and nothing else', () => {
  expect(recordOf(() => log.info('Added', { sku: 'A1' }), { context: { app: 'shop' } })).toStrictEqual({
    time: expect.any(Number),
    level: 'info',
    kind: 'message',
    logger: 'shop.Cart',
    thread: 'main',
    message: 'Added',
    fields: { sku: 'A1' },
    context: { app: 'shop' },
  });
});

test.each([
  ['console', ['Took', 12, 'ms', [1, 2], null, undefined], { message: 'Took 12 ms [1, 2] null undefined' }],
  ['pino', [{ a: 1 }, 'Saved', { b: 2 }], { message: 'Saved', fields: { a: 1, b: 2 } }],
  ['lazy', [() => 'Made', () => ({ a: 1 })], { message: 'Made', fields: { a: 1 } }],
  ['no arguments', [], { message: '' }],
  [
    'an instance',
    [
      new (class Point {
        x = 1;
      })(),
    ],
    { message: '{x: 1}' },
  ],
  ['an error alone', [new TypeError('Bad')], { kind: 'exception', message: 'TypeError: Bad' }],
  [
    'text and an error',
    ['Failed', new Error('Bad')],
    { kind: 'exception', message: 'Failed', error: { message: 'Bad' } },
  ],
  [
    'two errors',
    [new Error('One'), new Error('Two')],
    { error: { message: 'One' }, message: expect.stringContaining('Two') },
  ],
])('arguments: %s', (_, args, expected) => {
  expect(recordOf(() => log.warn(...args))).toMatchObject(expected);
});

test('a function is not called when its level is off, and may throw when it is on', () => {
  const fail = () => {
    throw new Error('Not ready');
  };
  let calls = 0;
  const logBoth = () => log.debug(() => calls++) ?? log.info('State:', fail, 'end');
  expect(recordOf(logBoth, { level: 'info' }).message).toBe('State: [Threw Not ready] end');
  expect(calls).toBe(0);
});

test.each(['fatal', 'error', 'warn', 'info', 'debug', 'verbose', 'ludicrous'])(
  '%s has all three methods',
  (level) => {
    expect(recordOf(() => log[level]('text'))).toMatchObject({ level, kind: 'message' });
    expect(recordOf(() => log[`${level}Object`]('name', { a: 1 }))).toMatchObject({
      level,
      kind: 'object',
      message: 'name',
      value: { a: 1 },
    });
    expect(recordOf(() => log[`${level}Exception`](new Error('Bad'), { a: 1 }))).toMatchObject({
      level,
      kind: 'exception',
      fields: { a: 1 },
    });
  },
);

test('the general forms take a level by name or number', () => {
  expect(recordOf(() => log.db(3, 'text'))).toMatchObject({ level: 'warn', kind: 'message' });
  expect(recordOf(() => log.dbo('VERBOSE', 'n', 1))).toMatchObject({ level: 'verbose', value: 1 });
  expect(recordOf(() => log.dbe('Fatal', 'thrown text'))).toMatchObject({
    kind: 'exception',
    message: 'thrown text',
  });
});

test('optional fields that are undefined leave no trace', () => {
  expect(recordOf(() => log.errorException(new Error('Bad'), undefined)).message).toBe('Error: Bad');
  expect(recordOf(() => log.entry('add()', undefined), { trace: true }).message).toBe('add()');
});

test('a thrown plain object is kept, and gives the record a message', () => {
  expect(recordOf(() => log.errorException({ code: 42 }, { a: 1 }))).toMatchObject({
    message: '{code: 42}',
    fields: { a: 1 },
  });
});

test('a thrown function is described, not called', () => {
  expect(recordOf(() => log.errorException(function retry() {})).message).toBe('[Function retry]');
});

test('a huge spread of arguments stays within the limits', () => {
  expect(recordOf(() => log.info(...Array(50_000).fill('x'))).message).toMatch(
    /^(x ){100}\[(x, ){100}…\(49800 more\)\]$/,
  );
});

test('an unknown level in a call goes to onError', () => {
  const { records, errors } = recordLogs();
  log.db('loud', 'text');
  expect(records).toEqual([]);
  expect(errors.map(String)).toEqual(['TypeError: stowlog: unknown level "loud"']);
});

test('methods work unbound, and behind a Proxy', () => {
  const { error } = log;
  expect(recordOf(() => error('unbound')).message).toBe('unbound');
  expect(recordOf(() => new Proxy(log, {}).info('proxied')).message).toBe('proxied');
});

test('a method can be replaced on one logger, and a frozen logger works', () => {
  const spied = Object.assign(getLogger('spied'), { info: () => 'spy' });
  expect(spied.info()).toBe('spy');
  expect(recordOf(() => Object.freeze(getLogger('frozen')).info('text')).logger).toBe('frozen');
});

test('a record does not follow later changes to an argument', () => {
  const cart = { items: ['one'] };
  const record = recordOf(() => log.info(cart));
  cart.items.push('two');
  expect(record.fields).toEqual({ items: ['one'] });
});
