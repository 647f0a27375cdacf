import { inspect } from 'node:util';
import fc from 'fast-check';
import { getLogger, simpleLayout } from 'stowlog';
import { redact } from 'stowlog/filters';
import { expect, test } from 'vitest';
import { awkwardValues, hugeValues, logCalls } from '../../support/awkward-values.js';
import { expectWithinLimits } from '../../support/expect-within-limits.js';
import { recordLogs } from '../../support/record-logs.js';

const SEED = 20060209;
const log = getLogger('app');

/** Logs once, and checks all that must hold for any value. */
function checkedRecord(call, value, label) {
  const { records, errors } = recordLogs();
  expect(call(log, value), label).toBeUndefined();
  expect(errors, label).toEqual([]);
  expect(records, label).toHaveLength(1);
  const [record] = records;
  expectWithinLimits(record, label);
  expect(simpleLayout()(redact()(record)), label).not.toMatch(/\n(?! {4})/);
  return record;
}

const copyOf = (value) => checkedRecord(logCalls.object, value).value;

test.each(Object.entries({ ...awkwardValues, ...hugeValues }))(
  '%s can stand anywhere in a call',
  (_, make) => {
    const value = make();
    for (const [place, call] of Object.entries(logCalls)) checkedRecord(call, value, place);
  },
);

const anything = fc.anything({
  maxDepth: 4,
  stringUnit: 'binary',
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
});
const anyCall = fc.constantFrom(...Object.values(logCalls));

test('any generated value gives a record within the limits, and is unchanged', () => {
  const describe = (value) => inspect(value, { depth: null, showHidden: true });
  const property = fc.property(anyCall, anything, (call, value) => {
    const before = describe(value);
    checkedRecord(call, value);
    expect(describe(value)).toBe(before);
  });
  fc.assert(property, { seed: SEED, numRuns: 1000 });
});

test('so does any mixture of awkward values, as any number of arguments', () => {
  const values = Object.values(awkwardValues).map((make) => make());
  // The generator deals in recipes, because it would itself trip over the values when it prints a failure.
  const { recipe } = fc.letrec((tie) => ({
    recipe: fc.oneof(
      { maxDepth: 3 },
      fc.nat(values.length - 1),
      fc.tuple(
        fc.constantFrom('array', 'object', 'map', 'set', 'error'),
        fc.array(tie('recipe'), { maxLength: 3 }),
      ),
    ),
  }));
  const containers = {
    array: (items) => items,
    object: (items) => ({ ...items }),
    map: (items) => new Map(items.map((item) => [item, item])),
    set: (items) => new Set(items),
    error: (items) => new AggregateError(items, 'Failed', { cause: items[0] }),
  };
  const build = (step) => (Array.isArray(step) ? containers[step[0]](step[1].map(build)) : values[step]);
  const property = fc.property(fc.array(recipe, { maxLength: 4 }), (recipes) => {
    checkedRecord((logger, args) => logger.info(...args), recipes.map(build));
  });
  fc.assert(property, { seed: SEED, numRuns: 150 });
});

test('JSON within the limits is copied exactly', () => {
  const property = fc.property(fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' }), (value) => {
    expect(JSON.stringify(copyOf(value))).toBe(JSON.stringify(value));
  });
  fc.assert(property, { seed: SEED, numRuns: 500 });
});

test('a record does not follow later changes to the argument', () => {
  const cart = { items: [{ sku: 'A1' }] };
  const copy = copyOf(cart);
  cart.items[0].sku = 'B2';
  expect(copy).toEqual({ items: [{ sku: 'A1' }] });
});

test.each([
  ['a throwing getter', { broken: '[Unreadable]', sibling: 1 }],
  ['a revoked Proxy', '[Unreadable]'],
  ['a reactive Proxy', { items: [{ sku: 'A1' }] }],
  ['a cycle', { name: 'node', self: '[Circular]', list: ['[Circular]'] }],
  ['a frozen object', { list: [1] }],
  ['a BigInt', '18446744073709551616n'],
  ['an invalid Date', 'Invalid Date'],
])('%s is copied as %j', (name, expected) => {
  expect(copyOf(awkwardValues[name]())).toEqual(expected);
});

test('a __proto__ key stays data', () => {
  const { fields } = checkedRecord(
    (logger, value) => logger.info({ a: 1 }, value),
    awkwardValues['a __proto__ key'](),
  );
  expect(JSON.stringify(fields)).toBe('{"a":1,"__proto__":{"polluted":true}}');
  expect(fields.polluted).toBeUndefined();
});

test.each([
  ['a million-item array', '…(999900 more)'],
  ['a 50 MB buffer', '…(49998976 more)'],
  ['a 50 MB typed array', '…(6249900 more)'],
  ['a 50 MB string', '…(49991808 more)'],
])('%s says what was left out', (name, marker) => {
  expect(JSON.stringify(copyOf(hugeValues[name]()))).toContain(marker);
});

test('the work depends on the limits, not on the size of the argument', () => {
  function readsOf(length) {
    let reads = 0;
    const counting = new Proxy(
      {},
      {
        get:
          (_, trap) =>
          (...args) =>
            ++reads && Reflect[trap](...args),
      },
    );
    copyOf(new Proxy(Array(length).fill(0), counting));
    return reads;
  }
  expect(readsOf(1e6)).toBe(readsOf(1000));
});

test('nothing is used up', async () => {
  function* count() {
    for (let next = 0; ; next++) yield next;
  }
  const generator = count();
  const iterator = new Set([1, 2]).values();
  const request = new Request('http://127.0.0.1/', { method: 'POST', body: 'order' });
  const stream = new Blob(['bytes']).stream();
  for (const call of Object.values(logCalls)) {
    for (const value of [generator, iterator, request, stream]) checkedRecord(call, value);
  }
  expect([generator.next().value, iterator.next().value, stream.locked]).toEqual([0, 1, false]);
  expect(await request.text()).toBe('order');
});
