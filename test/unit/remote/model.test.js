import 'fake-indexeddb/auto';
import fc from 'fast-check';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, test, vi } from 'vitest';
import { recordsOf } from '../../support/endpoint.js';
import { memoryStorage } from '../../support/memory-storage.js';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const ENDPOINT = 'http://127.0.0.1/logs';
const ANSWERS = ['ok', 'lose the answer', 'network failure', 'hang', 'limit the size', 503, 400];
const DISKS = ['sound', 'full', 'cannot delete'];
/** A record is safe this long after its log call. */
const SAFE_MS = 250;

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
  const tab = { alive: true, page: new EventTarget(), logged: [] };
  world.focus = tab;
  tab.appender = remoteAppender({
    url: ENDPOINT,
    maxBytes: 30_000,
    onDrop(count) {
      if (tab.alive) world.dropped += count;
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

function readStash() {
  const items = Object.values(localStorage).flatMap((text) => JSON.parse(text));
  return recordsOf({ chunks: items.map(([, chunk]) => chunk) });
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
  fc.record({ type: fc.constantFrom('crash', 'flush', 'hide', 'leave'), tab }),
  fc.record({ type: fc.constant('disk'), disk: fc.constantFrom(...DISKS) }),
);

function hide(world, { tab }) {
  world.focus = world.tabs[tab];
  world.focus.page.dispatchEvent(new Event('pagehide'));
}

const actions = {
  log(world, { tab, count, level }) {
    world.focus = world.tabs[tab];
    for (let index = 0; index < count; index++) {
      const message = `${world.logged++}`;
      world.focus.logged.push(message);
      world.focus.appender({ time: 1, level, kind: 'message', logger: 'a', thread: 'main', message });
    }
  },
  answer: (world, { answer }) => Object.assign(world, { answer }),
  disk(world, { disk }) {
    world.disk = disk;
    world.hadFault ||= disk !== 'sound';
  },
  wait: (world, { ms }) => pass(world, ms),
  flush: (world, { tab }) => void world.tabs[tab].appender.flush(),
  hide,
  'close other': (world) => crash(world.tabs[1]),
  /** The page gets no further task: its writes are aborted, as in WebKit, and no answer reaches it. */
  async leave(world, { tab }) {
    const { disk } = world;
    world.disk = 'gone';
    hide(world, { tab });
    crash(world.tabs[tab]);
    await idle(world);
    world.disk = disk;
    world.tabs[tab] = openTab(world);
  },
  async crash(world, { tab }) {
    await pass(world, SAFE_MS);
    // What a failing disk kept in memory is the one thing that a crash may cost.
    if (world.hadFault) for (const message of world.tabs[tab].logged) world.atRisk.add(message);
    crash(world.tabs[tab]);
    world.tabs[tab] = openTab(world);
  },
};

function stubPage(world) {
  vi.stubGlobal('document', {});
  vi.stubGlobal('localStorage', memoryStorage());
  vi.stubGlobal('addEventListener', (type, listener) => {
    if (listener.name !== 'abortReading') world.focus.page.addEventListener(type, listener);
  });
}

function stubDisk(world) {
  for (const [method, fault] of Object.entries({ put: 'full', delete: 'cannot delete' })) {
    const real = IDBObjectStore.prototype[method];
    vi.spyOn(IDBObjectStore.prototype, method).mockImplementation(function (...args) {
      return [fault, 'gone'].includes(world.disk) ? this.transaction.abort() : real.apply(this, args);
    });
  }
}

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
    disk: 'sound',
    atRisk: new Set(),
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
  stubPage(world);
  stubDisk(world);
  world.tabs = [openTab(world), openTab(world)];
  return world;
}

/** Plays the steps, lets all faults end, and checks what holds whatever happened. */
async function play(steps, afterEach) {
  const { errors } = recordLogs();
  const world = createWorld();
  await pass(world, 1000);
  for (const each of steps) {
    await actions[each.type](world, each);
    await idle(world);
    await afterEach?.(world);
  }

  Object.assign(world, { answer: 'ok', disk: 'sound' });
  await pass(world, 90_000);
  await Promise.all(world.tabs.map(({ appender }) => appender.flush()));
  await idle(world);
  expect([await readStore(), readStash()]).toEqual([[], []]);
  const ids = [...world.ids.values()].flatMap((idsOfRecord) => [...idsOfRecord]);
  expect(ids).toHaveLength(world.ids.size);
  expect(new Set(ids).size).toBe(ids.length);
  expect(errors.filter(({ message }) => !message.startsWith('cannot deliver'))).toEqual([]);
  return world;
}

const plans = (isAllowed) => fc.array(step.filter(isAllowed), { minLength: 5, maxLength: 25 });

test('every record is acknowledged, pending or counted as dropped, once, and its id never changes', async () => {
  async function checkStore(world) {
    await pass(world, SAFE_MS);
    const stowed = await readStore();
    // A record takes over 70 bytes, and two batches may be under way beyond the bound.
    expect(stowed.length).toBeLessThan((2 * 30_000) / 70);
    const pending = stowed.filter(({ message }) => !world.acknowledged.has(message));
    await idle(world);
    expect(world.acknowledged.size + pending.length + world.dropped).toBeGreaterThanOrEqual(world.logged);
  }
  const withoutFaults = plans(({ type }) => !['disk', 'hide', 'leave'].includes(type));
  const property = fc.asyncProperty(withoutFaults, async (steps) => {
    const world = await play(steps, checkStore);
    expect(world.acknowledged.size + world.dropped).toBe(world.logged);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

// Two pages can then hold one record, and each counts what it does with its copy.
test('storage faults and page exits lose no record uncounted', async () => {
  const property = fc.asyncProperty(
    plans(() => true),
    async (steps) => {
      const { acknowledged, atRisk, dropped, logged } = await play(steps);
      expect(new Set([...acknowledged, ...atRisk]).size + dropped).toBeGreaterThanOrEqual(logged);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('nor do they make one appender count a record twice', async () => {
  const inOneTab = plans(({ type }) => type !== 'crash' && type !== 'leave');
  const property = fc.asyncProperty(inOneTab, async (steps) => {
    const alone = steps.map((each) => ({ ...each, tab: 0 }));
    const { tabs, logged } = await play([{ type: 'close other' }, ...alone]);
    const { delivered, pending, dropped } = await tabs[0].appender.flush();
    expect([delivered + dropped, pending]).toEqual([logged, 0]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
