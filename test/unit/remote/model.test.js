import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, test, vi } from 'vitest';
import { recordsOf } from '../../support/endpoint.js';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const ENDPOINT = 'http://127.0.0.1/logs';
const ANSWERS = ['ok', 'lose the answer', 'network failure', 'hang', 'limit the size', 503, 400];

/** Lets IndexedDB, which runs on `setImmediate`, finish what has begun. */
async function idle(world) {
  do await new Promise(setImmediate);
  while (world.openTransactions > 0);
}

async function pass(world, ms) {
  for (const end = Date.now() + ms; Date.now() < end; ) {
    await idle(world);
    vi.advanceTimersByTime(250);
  }
  await idle(world);
}

function respond(world, body) {
  const records = recordsOf(JSON.parse(body));
  const { answer, ids, stored, acknowledged } = world;
  for (const { message, id } of records) {
    if (!ids.has(message)) ids.set(message, new Set());
    ids.get(message).add(id);
  }
  if (answer === 'hang') return new Promise(() => {});
  if (answer === 'limit the size' && body.length > 1500) return 413;
  if (typeof answer === 'number') return answer;
  if (answer !== 'network failure') for (const { message } of records) stored.add(message);
  if (answer === 'network failure' || answer === 'lose the answer') throw new TypeError('Failed to fetch');
  for (const { message } of records) acknowledged.add(message);
  return 200;
}

function openTab(world) {
  const tab = { alive: true };
  tab.appender = remoteAppender({
    url: ENDPOINT,
    maxBytes: 30_000,
    onDrop(count) {
      world.dropped += count;
    },
    async fetch(_, { body }) {
      const status = await respond(world, body);
      return tab.alive ? { status, headers: new Headers(), text: async () => '' } : new Promise(() => {});
    },
  });
  return tab;
}

/** Without consent an appender neither stores nor sends, so from outside it is as good as dead. */
function crash(tab) {
  tab.alive = false;
  tab.appender.setConsent('pending');
}

async function readStore() {
  const settled = (request) =>
    new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
  const db = await settled(indexedDB.open(`stowlog:${ENDPOINT}`));
  const texts = await settled(
    db.transaction('chunks').objectStore('chunks').getAll(IDBKeyRange.lowerBound([])),
  );
  db.close();
  return recordsOf({ chunks: texts.map((text) => JSON.parse(text)) });
}

const tab = fc.nat(1);
const step = fc.oneof(
  fc.record({
    type: fc.constant('log'),
    tab,
    count: fc.integer({ min: 1, max: 150 }),
    level: fc.constantFrom('info', 'error'),
  }),
  fc.record({ type: fc.constant('answer'), answer: fc.constantFrom(...ANSWERS) }),
  fc.record({ type: fc.constant('wait'), ms: fc.constantFrom(250, 1000, 5000) }),
  fc.record({ type: fc.constantFrom('crash', 'flush'), tab }),
);

const actions = {
  log(world, { tab, count, level }) {
    for (let index = 0; index < count; index++) {
      world.tabs[tab].appender({
        time: 1,
        level,
        kind: 'message',
        logger: 'a',
        thread: 'main',
        message: `${world.logged++}`,
      });
    }
  },
  answer: (world, { answer }) => Object.assign(world, { answer }),
  wait: (world, { ms }) => pass(world, ms),
  flush: (world, { tab }) => void world.tabs[tab].appender.flush(),
  crash(world, { tab }) {
    crash(world.tabs[tab]);
    world.tabs[tab] = openTab(world);
  },
};

function createWorld() {
  vi.restoreAllMocks();
  vi.useFakeTimers({
    toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'],
  }).clearAllTimers();
  vi.spyOn(Math, 'random').mockReturnValue(0.5);
  let streams = 0;
  vi.spyOn(crypto, 'getRandomValues').mockImplementation((bytes) => bytes.fill(++streams));
  globalThis.indexedDB = new IDBFactory();
  const world = {
    answer: 'ok',
    logged: 0,
    dropped: 0,
    openTransactions: 0,
    ids: new Map(),
    stored: new Set(),
    acknowledged: new Set(),
  };
  const { transaction } = IDBDatabase.prototype;
  vi.spyOn(IDBDatabase.prototype, 'transaction').mockImplementation(function (...args) {
    const opened = transaction.apply(this, args);
    world.openTransactions++;
    for (const end of ['complete', 'abort']) opened.addEventListener(end, () => world.openTransactions--);
    return opened;
  });
  world.tabs = [openTab(world), openTab(world)];
  return world;
}

test('every record is acknowledged, pending or counted as dropped, and its id never changes', async () => {
  const { errors } = recordLogs();
  const property = fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 25 }), async (steps) => {
    const world = createWorld();
    await pass(world, 1000);
    for (const each of steps) {
      await actions[each.type](world, each);
      await idle(world);
      const stowed = await readStore();
      // A record takes over 70 bytes, and two batches may be under way beyond the bound.
      expect(stowed.length).toBeLessThan((2 * 30_000) / 70);
      const pending = stowed.filter(({ message }) => !world.acknowledged.has(message));
      await idle(world);
      expect(world.acknowledged.size + pending.length + world.dropped).toBeGreaterThanOrEqual(world.logged);
    }

    world.answer = 'ok';
    await pass(world, 90_000);
    expect(await readStore()).toEqual([]);
    expect(world.acknowledged.size + world.dropped).toBe(world.logged);
    const ids = [...world.ids.values()].flatMap((idsOfRecord) => [...idsOfRecord]);
    expect(ids).toHaveLength(world.ids.size);
    expect(new Set(ids).size).toBe(ids.length);
    expect(errors).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
