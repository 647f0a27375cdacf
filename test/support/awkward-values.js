// Values that trip loggers up, made the same way in Node and in a page. Each maker returns a new one.

const fail = () => {
  throw new Error('Not readable');
};

function revoked(target) {
  const { proxy, revoke } = Proxy.revocable(target, {});
  revoke();
  return proxy;
}

/** Like a framework's store, which wraps whatever is read from it. Without a cache, no cycle is ever seen. */
const reactive = (target) =>
  new Proxy(target, {
    get(_, key) {
      const value = Reflect.get(target, key);
      return value && typeof value === 'object' ? reactive(value) : value;
    },
    set: fail,
  });

function cyclic() {
  const node = { name: 'node' };
  return Object.assign(node, { self: node, list: [node] });
}

/** Has 100⁸ paths within the depth limit. */
function fanOut(contain) {
  let node = contain([]);
  for (let depth = 0; depth < 10; depth++) node = contain(Array(100).fill(node));
  return node;
}

function causeChain() {
  let error = new Error('Root');
  for (let depth = 0; depth < 100; depth++) error = new Error('Wrapped', { cause: error });
  return error;
}

const withGetter = (target, name) => Object.defineProperty(target, name, { enumerable: true, get: fail });

export const awkwardValues = {
  'a throwing getter': () => Object.assign(withGetter({}, 'broken'), { sibling: 1 }),
  'a throwing toJSON': () => ({ toJSON: fail, sibling: 1 }),
  'an endless toJSON': function endless() {
    return { toJSON: endless };
  },
  'a throwing toString': () => ({ toString: fail, valueOf: fail, [Symbol.toPrimitive]: fail }),
  'a throwing tag': () => withGetter(new (class {})(), Symbol.toStringTag),
  'a revoked Proxy': () => revoked({}),
  'a revoked function': () => revoked(() => {}),
  'a Proxy whose every trap throws': () => new Proxy({}, new Proxy({}, { get: () => fail })),
  'a reactive Proxy': () => reactive({ items: [{ sku: 'A1' }] }),
  'a reactive cycle': () => reactive(cyclic()),
  'a cycle': cyclic,
  'a frozen object': () => Object.freeze({ list: Object.freeze([1]) }),
  'an object without a prototype': () => Object.assign(Object.create(null), { a: 1 }),
  'a __proto__ key': () => JSON.parse('{"__proto__":{"polluted":true}}'),
  'half a surrogate pair': () => ({ '\udc00': 'a\ud83d' }),
  'a surrogate pair at the limit': () => `a${'😀'.repeat(5000)}`,
  'a sparse array': () => Array(2 ** 32 - 1),
  'arrays that fan out': () => fanOut((list) => list),
  'objects that fan out': () => fanOut((list) => ({ ...list })),
  'errors that fan out': () => fanOut((list) => new AggregateError(list, 'Many')),
  'long strings': () => Array(100).fill('x'.repeat(10_000)),
  'long keys': () => Object.fromEntries(Array.from({ length: 20 }, (_, key) => [`${key}`.repeat(10_000), 1])),
  'long numbers': () => Array(100).fill(Array(100).fill(-Math.PI * 1e-100)),
  'control characters': () => Array(100).fill('\0'.repeat(10_000)),
  'an endless iterable': () => ({
    *[Symbol.iterator]() {
      while (true) yield 1;
    },
  }),
  'a promise': () => Promise.resolve(1),
  'a WeakMap': () => new WeakMap(),
  'a symbol': () => Symbol('name'),
  'a BigInt': () => 2n ** 64n,
  'an invalid Date': () => new Date(Number.NaN),
  'a class': () => class Cart {},
  'a chain of 100 causes': causeChain,
  'an error that causes itself': () => {
    const error = new Error('Again');
    return Object.assign(error, { cause: error });
  },
  'an error with a throwing message': () => withGetter(new Error('Hidden'), 'message'),
  'an error with odd parts': () =>
    Object.assign(new Error(), { name: null, message: { a: 1 }, stack: 7, errors: 'no' }),
  'a detached buffer': () => {
    const buffer = new ArrayBuffer(8);
    structuredClone(buffer, { transfer: [buffer] });
    return buffer;
  },
  'the global object': () => globalThis,
};

export const hugeValues = {
  'a million-item array': () => Array.from({ length: 1e6 }, (_, index) => index),
  'a 50 MB buffer': () => new ArrayBuffer(50e6),
  'a 50 MB typed array': () => new Float64Array(50e6 / 8),
  'a 50 MB string': () => 'x'.repeat(50e6),
};

/** Every place in a log call where a value can stand. */
export const logCalls = {
  argument: (log, value) => log.info('Hello', value),
  field: (log, value) => log.info({ value }),
  object: (log, value) => log.infoObject('value', value),
  exception: (log, value) => log.errorException(value),
  cause: (log, value) => log.error(new Error('Failed', { cause: value })),
  child: (log, value) => log.child(value).info('Hello'),
};
