import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { getLogger, simpleLayout } from 'stowlog';
import { expect, test } from 'vitest';
import { recordOf } from '../../support/record-logs.js';

const log = getLogger('app');

const printed = (error) => simpleLayout()(recordOf(() => log.error(error)));
const occurrences = (text, part) => text.split(part).length - 1;

/** Trees of errors from two realms, each with the data that it should become. */
function errorTrees() {
  const realms = [globalThis, runInNewContext('({ Error, TypeError, AggregateError })')];
  const plain = fc.jsonValue({ maxDepth: 1 }).map((value) => ({ value, data: value }));
  return fc.letrec((tie) => ({
    any: fc.oneof({ maxDepth: 2 }, plain, tie('error')),
    error: fc
      .record({
        realm: fc.nat(1),
        type: fc.constantFrom('Error', 'TypeError', 'AggregateError'),
        message: fc.string({ unit: 'binary' }),
        code: fc.integer(),
        cause: fc.option(tie('any')),
        members: fc.array(tie('any'), { maxLength: 2 }),
      })
      .map(({ realm, type, message, code, cause, members }) => {
        const isAggregate = type === 'AggregateError';
        const args = [message, cause ? { cause: cause.value } : {}];
        if (isAggregate) args.unshift(members.map(({ value }) => value));
        const value = Object.assign(new realms[realm][type](...args), { code });
        const data = { name: type, message, stack: value.stack, code };
        if (cause) data.cause = cause.data;
        if (isAggregate) data.errors = members.map((member) => member.data);
        return { value, data };
      }),
  })).error;
}

test.each([
  ['alone', (error) => log.error(error), ({ error }) => error],
  ['as an exception', (error) => log.warnException(error, { a: 1 }), ({ error }) => error],
  ['after other arguments', (error) => log.info('Failed', { a: 1 }, 2, error), ({ error }) => error],
  ['from a lazy argument', (error) => log.info(() => error), ({ error }) => error],
  ['in a field', (error) => log.error({ err: error }, 'Failed'), ({ fields }) => fields.err],
  ['in a value', (error) => log.infoObject('results', [error]), ({ value }) => value[0]],
])('any tree of errors is whole %s', (_, act, find) => {
  const property = fc.property(errorTrees(), ({ value, data }) => {
    expect(find(recordOf(() => act(value)))).toEqual(data);
  });
  fc.assert(property, { seed: 1139474291, numRuns: 100 });
});

test('a second error among the arguments is not lost', () => {
  const second = Object.assign(new RangeError('Second', { cause: 'disk' }), { code: 'E2' });
  const text = JSON.stringify(recordOf(() => log.error(new Error('First'), second)));
  for (const part of ['RangeError', 'Second', 'disk', 'E2', JSON.stringify(second.stack).slice(1, -1)]) {
    expect(text).toContain(part);
  }
});

test('an error’s toJSON does not replace it', () => {
  const error = Object.assign(new Error('Timed out'), { toJSON: () => 'short' });
  expect(recordOf(() => log.error(error)).error).toMatchObject({ message: 'Timed out', stack: error.stack });
});

test('a DOMException is an error', () => {
  const record = recordOf(() => log.error(new DOMException('Stopped', 'AbortError')));
  expect(record).toMatchObject({ kind: 'exception', message: 'AbortError: Stopped' });
});

test('a large own property does not crowd out the cause', () => {
  const response = Array(100).fill('x'.repeat(1000));
  const error = Object.assign(new Error('Failed', { cause: new Error('Root') }), { response });
  expect(recordOf(() => log.error(error)).error.cause).toMatchObject({ message: 'Root' });
});

test('large fields ahead of an error do not crowd out its stack', () => {
  const error = new Error('Failed');
  const state = Array(100).fill('x'.repeat(1000));
  expect(recordOf(() => log.error({ state }, error)).error.stack).toBe(error.stack);
});

test.each([
  [
    'V8',
    'TypeError: No cart\n    at add (https://shop.example/app.js:1:2)',
    'at add (https://shop.example/app.js:1:2)',
  ],
  ['Firefox', 'add@https://shop.example/app.js:1:2\n', 'add@https://shop.example/app.js:1:2'],
  ['Safari', 'add@https://shop.example/app.js:1:2', 'add@https://shop.example/app.js:1:2'],
])('a stack from %s is printed under one heading', (_, stack, frame) => {
  const [first, ...rest] = printed(Object.assign(new TypeError('No cart'), { stack })).split('\n');
  expect(first).toMatch(/\|TypeError: No cart$/);
  expect(rest).toEqual([`    ${frame}`]);
});

test.each([
  ['renamed after it was made', () => Object.assign(new Error('No cart'), { name: 'CartError' })],
  ['with several lines', () => new Error('No cart\nfor this user')],
  [
    'renamed, with several lines',
    () => {
      const error = new Error('No cart\nfor this user');
      return Object.assign(error, { stack: error.stack, name: 'CartError' });
    },
  ],
  ['with a message beyond the limit', () => new Error(`No cart ${'x'.repeat(9000)}`)],
])('an error %s has its message printed once', (_, make) => {
  expect(occurrences(printed(make()), 'No cart')).toBe(1);
});

test('causes, members and own properties are printed', () => {
  const error = new AggregateError([new RangeError('One'), 'two'], 'Both failed', { cause: { status: 503 } });
  const lines = printed(Object.assign(error, { code: 'E1' })).split('\n');
  expect(lines.slice(1).filter((line) => !line.startsWith('    at '))).toEqual([
    '    {code: E1}',
    '    Includes: RangeError: One',
    '    Includes: two',
    '    Caused by: {status: 503}',
  ]);
});

test('renderError replaces the way that an error is printed', () => {
  const layout = simpleLayout({ renderError: ({ name, cause }) => `<${name}>\nbecause ${cause}` });
  const record = recordOf(() => log.error(new Error('No cart', { cause: 'logout' })));
  expect(layout(record)).toMatch(/\|<Error>\n {4}because logout$/);
});
