import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { getLogger, simpleLayout } from 'stowlog';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordLogs, recordOf } from '../../support/record-logs.js';

const log = getLogger('app');

const copyOf = (value) => recordOf(() => log.infoObject('value', value)).value;

const fail = () => {
  throw new Error('Not readable');
};

class Money {
  #cents = 1250;
  toString() {
    return `$${this.#cents / 100}`;
  }
}

/** An instance of a class with these members, and with the own property `sku`. */
function instanceWith(members, Base = Object) {
  class Item extends Base {}
  Object.defineProperties(Item.prototype, Object.getOwnPropertyDescriptors(members));
  return Object.assign(new Item(), { sku: 'A1' });
}

describe('a value that describes itself', () => {
  test.each([
    ['private fields and toString', new Money(), '$12.5'],
    ['an inherited toString', new (class extends Money {})(), '$12.5'],
    ['Symbol.toPrimitive', instanceWith({ [Symbol.toPrimitive]: () => 'primitive' }), 'primitive'],
    ['toJSON and toString', instanceWith({ toJSON: () => [1], toString: () => 'text' }), [1]],
    ['a toJSON that hides it', instanceWith({ toJSON: () => null }), null],
    [
      'a toJSON that gives itself',
      instanceWith({
        toJSON() {
          return this;
        },
      }),
      { sku: 'A1' },
    ],
    ['a throwing toJSON', instanceWith({ toJSON: fail, toString: () => 'text' }), 'text'],
    [
      'a throwing getter for toJSON',
      instanceWith({
        get toJSON() {
          return fail();
        },
      }),
      { sku: 'A1' },
    ],
    ['both throwing', instanceWith({ toJSON: fail, toString: fail }), { sku: 'A1' }],
    ['neither', instanceWith({}), { sku: 'A1' }],
    ['neither, from another realm', runInNewContext('new (class { sku = "A1" })()'), { sku: 'A1' }],
    ['a Set with its own toString', instanceWith({ toString: () => 'tags' }, Set), 'tags'],
    [
      'a tag, toJSON and a valueOf that throws, as Temporal has',
      instanceWith({
        [Symbol.toStringTag]: 'Temporal.Instant',
        toJSON: () => '2020-01-01T00:00:00Z',
        valueOf: fail,
      }),
      '2020-01-01T00:00:00Z',
    ],
    ['a tag and toString', new Intl.Locale('en-NZ'), 'en-NZ'],
    ['the text of a list', [new Uint16Array(1), new URLSearchParams('a=1')], [[0], { a: '1' }]],
    ['the first instant', new Date(0), '1970-01-01T00:00:00.000Z'],
  ])('with %s', (_, value, expected) => {
    expect(copyOf({ nested: value })).toEqual({ nested: expected });
  });

  test('is its text in a message', () => {
    expect(recordOf(() => log.info('Paid', new Money())).message).toBe('Paid $12.5');
  });
});

describe('errors', () => {
  const requestError = () =>
    Object.assign(new Error('Request failed', { cause: 'reset' }), {
      request: { socket: { password: 'hunter2' } },
      toJSON: () => ({ message: 'other', status: 503 }),
    });

  test.each([
    ['alone', (error) => log.error(error), ({ error }) => error],
    ['in a field', (error) => log.error({ list: [error] }), ({ fields }) => fields.list[0]],
    ['as a cause', (error) => log.error(new Error('Outer', { cause: error })), ({ error }) => error.cause],
  ])('toJSON stands in for the properties of one %s', (_, act, find) => {
    const error = requestError();
    expect(find(recordOf(() => act(error)))).toEqual({
      name: 'Error',
      message: 'Request failed',
      stack: error.stack,
      cause: 'reset',
      status: 503,
    });
  });

  test('the properties are used if toJSON throws', () => {
    expect(copyOf(Object.assign(new Error('Failed'), { toJSON: fail, code: 7 }))).toMatchObject({ code: 7 });
  });

  const parts = { name: 'HttpErrorResponse', message: 'Http failure', status: 404 };
  test.each([
    ['a plain object', parts],
    ['an instance', Object.assign(instanceWith({}), parts)],
    ['an instance with a toString', Object.assign(instanceWith({ toString: () => 'text' }), parts)],
  ])('%s with a name and a message is an error where it was thrown, and nowhere else', (_, thrown) => {
    expect(recordOf(() => log.errorException(thrown, { a: 1 }))).toMatchObject({
      message: 'HttpErrorResponse: Http failure',
      error: parts,
      fields: { a: 1 },
    });
    expect(recordOf(() => log.error(thrown))).not.toHaveProperty('error');
  });

  test('the inner errors of a SuppressedError are kept, though they are not enumerable', () => {
    const inner = { error: { value: new Error('Closing') }, suppressed: { value: new Error('Using') } };
    expect(copyOf(Object.defineProperties(new Error('Both'), inner))).toMatchObject({
      error: { message: 'Closing' },
      suppressed: { message: 'Using' },
    });
  });

  test('an error about a node of a syntax tree is still an error', () => {
    expect(copyOf(Object.assign(new Error('Bad node'), { nodeType: 'Call' }))).toMatchObject({
      message: 'Bad node',
    });
  });

  test('an event has its own data', () => {
    expect(copyOf(new CustomEvent('paid', { detail: { order: 17 } }))).toMatchObject({
      name: 'CustomEvent',
      type: 'paid',
      detail: { order: 17 },
    });
  });

  test('renderError may return lines', () => {
    const layout = simpleLayout({ renderError: ({ name }) => [name, '\tat one\ntwo'] });
    expect(layout(recordOf(() => log.error(new Error('No cart'))))).toMatch(/\|Error\n {4}at one\n {4}two$/);
  });
});

describe.each([true, false])('text, where the engine has toWellFormed: %s', (hasIt) => {
  function prepare() {
    const { toWellFormed } = String.prototype;
    if (!hasIt) String.prototype.toWellFormed = undefined;
    onTestFinished(() => {
      String.prototype.toWellFormed = toWellFormed;
    });
  }

  test('is not cut inside a pair', () => {
    prepare();
    expect(copyOf(`x${'😀'.repeat(5000)}`)).toMatch(/^x(😀){4095}…\(\d+ more\)$/u);
  });

  test('has no half of a pair, wherever it stands', () => {
    prepare();
    const units = fc.string({ unit: fc.constantFrom('\ud83d', '\ude00', 'a') });
    const property = fc.property(units, fc.constantFrom(1, 3000), (unit, times) => {
      const text = unit.repeat(times);
      const record = recordOf(() =>
        log.info(text, { [text]: new Map([[text, Symbol(text)]]) }, new Error(text)),
      );
      // JSON escapes a half, and nothing else in that range.
      expect(JSON.stringify(record)).not.toMatch(/\\ud[89a-f]/);
    });
    fc.assert(property, { seed: 13, numRuns: 60 });
  });
});

describe('names from elsewhere', () => {
  test.each([
    ['TRACE', 'verbose'],
    ['all', 'ludicrous'],
    ['Warning', 'warn'],
    ['L5_DEBUG', 'debug'],
    ['l1_fatal', 'fatal'],
  ])('the level %s is %s', (name, level) => {
    const { records } = recordLogs({ level: name });
    log.db(name, 'on');
    log.ludicrous('only at the last level');
    expect(records.map((record) => record.level)).toEqual(level === 'ludicrous' ? [level, level] : [level]);
  });

  test.each(['c7', 7, 0])('the instance %j may stand in place of the options', (instance) => {
    expect(recordOf(() => getLogger(Money, instance).info('Hello'))).toMatchObject({
      logger: 'Money',
      instance: `${instance}`,
    });
  });
});
