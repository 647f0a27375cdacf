import 'fake-indexeddb/auto';
import { promisifyRequest } from 'idb-keyval';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { BYTES, pack } from '../../../src/remote/chunk.js';
import { startEndpoint } from '../../support/endpoint.js';
import { gate } from '../../support/gate.js';
import { makeRecord } from '../../support/make-record.js';

afterEach(() => vi.restoreAllMocks());

async function start() {
  const endpoint = await startEndpoint();
  const opening = indexedDB.open(`stowlog:${endpoint.url}`);
  opening.onupgradeneeded = () => opening.result.createObjectStore('chunks');
  const db = await promisifyRequest(opening);
  const store = () => db.transaction('chunks', 'readwrite').objectStore('chunks');
  const site = {
    endpoint,
    store,
    dropped: 0,
    close: () => db.close(),
    keys: () => promisifyRequest(store().getAllKeys(IDBKeyRange.lowerBound([]))),
    bytes: async () => (await site.keys()).reduce((sum, key) => sum + key[BYTES], 0),
    /** Stores chunks of one record, as earlier visits would have. */
    seed(count, time) {
      const chunks = store();
      for (let seq = 0; seq < count; seq++) {
        const [chunk] = pack({ stream: 'earlier', seq, records: [makeRecord()] }, time, Infinity);
        chunks.put(chunk.wireText, chunk.storeKey);
      }
    },
    visit(options) {
      const onDrop = (count) => {
        site.dropped += count;
      };
      const appender = remoteAppender({ url: endpoint.url, onDrop, ...options });
      onTestFinished(() => appender.setConsent('pending'));
      return appender;
    },
  };
  return site;
}

test('maxBytes holds over short visits, with more chunks than a sender looks at', async () => {
  const site = await start();
  site.endpoint.behave = () => 503;
  site.seed(2800, Date.now());
  const maxBytes = (await site.bytes()) - 1;
  site.visit({ maxBytes })(makeRecord());
  await expect.poll(() => site.dropped).toBeGreaterThan(0);
  expect(await site.bytes()).toBeLessThan(maxBytes);
});

test('a transaction that comes too late deletes nothing uncounted', async () => {
  const site = await start();
  site.seed(10, Date.now() - 8 * 864e5);
  const blocker = site.store();
  let blocked = true;
  const spin = () => blocked && blocker.get(0).addEventListener('success', spin);
  spin();
  const appender = site.visit();
  await appender.flush();
  blocked = false;
  await expect.poll(() => site.endpoint.reportedDrops('expired')).toBe(10);
});

test('delivered and dropped add up when the disk fills during an overflow', async () => {
  const site = await start();
  site.endpoint.behave = () => 503;
  const appender = site.visit({ maxBytes: 50_000 });
  async function burst(count) {
    for (let index = 0; index < count; index++) appender(makeRecord());
    await appender.flush();
  }
  await burst(300);
  const { put } = IDBObjectStore.prototype;
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    return key === 'claims' ? put.call(this, value, key) : this.transaction.abort();
  });
  await burst(1);
  await burst(300);
  vi.restoreAllMocks();
  site.endpoint.behave = () => 200;
  await expect.poll(async () => (await appender.flush()).pending).toBe(0);
  expect(site.dropped).toBeGreaterThan(0);
  expect(site.endpoint.unique().length + site.dropped).toBe(601);
});

/** Aborts every transaction that uses this method on a chunk, until the mocks are restored. */
function breakMethod(name) {
  const real = IDBObjectStore.prototype[name];
  vi.spyOn(IDBObjectStore.prototype, name).mockImplementation(function (...args) {
    if (args.at(-1) === 'claims') return real.apply(this, args);
    this.transaction.abort();
  });
}

test('a chunk that cannot be deleted is sent once, counts once, and is deleted later', async () => {
  const site = await start();
  const appender = site.visit();
  breakMethod('delete');
  appender(makeRecord());
  await appender.flush();
  expect(await appender.flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
  expect(await site.keys()).toHaveLength(1);
  vi.restoreAllMocks();
  await appender.flush();
  expect(await site.keys()).toEqual([]);
  expect(site.endpoint.received).toHaveLength(1);
});

test('a chunk that is split on a full disk stays stored whole', async () => {
  const site = await start();
  site.endpoint.behave = () => 503;
  const first = site.visit();
  for (let index = 0; index < 40; index++) first(makeRecord());
  await first.flush();
  breakMethod('put');
  site.endpoint.behave = ({ records }) => (records.length > 10 ? 413 : 503);
  expect(await first.flush()).toEqual({ delivered: 0, pending: 40, dropped: 0 });
  expect(site.endpoint.requests.at(-1).records.length).toBeLessThanOrEqual(10);
  first.setConsent('pending');

  vi.restoreAllMocks();
  site.endpoint.behave = () => 200;
  site.visit();
  await expect.poll(() => site.endpoint.unique().length).toBe(40);
});

test('a record survives the deletion of the database during its write', async () => {
  const site = await start();
  const appender = site.visit({ interval: 60_000 });
  await appender.flush();
  site.close();
  const { put } = IDBObjectStore.prototype;
  const deleted = gate();
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(function (...args) {
    // The wish reaches the connection before this write has committed.
    const { db } = this.transaction;
    db.onversionchange(new IDBVersionChangeEvent('versionchange'));
    deleted.open(promisifyRequest(indexedDB.deleteDatabase(db.name)));
    return put.apply(this, args);
  });
  appender(makeRecord());
  await deleted.opened;
  expect(await appender.flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
});

test('a chunk whose read fails neither spins nor holds newer records up for long', async () => {
  const site = await start();
  site.seed(1, Date.now());
  const { get } = IDBObjectStore.prototype;
  let reads = 0;
  vi.spyOn(IDBObjectStore.prototype, 'get').mockImplementation(function (key) {
    if (key === 'claims') return get.call(this, key);
    reads++;
    throw new DOMException('Lost', 'NotReadableError');
  });
  const appender = site.visit({ maxBytes: 800 });
  appender(makeRecord({ message: 'new', fields: { padding: 'x'.repeat(200) } }));
  await appender.flush();
  expect(reads).toBeLessThan(3);
  await expect.poll(() => appender.flush().then(site.endpoint.messages)).toEqual(['new']);
});

test('a tab with a full disk still hears of a denial', async () => {
  const site = await start();
  site.endpoint.behave = () => 503;
  const [full, denying] = [site.visit(), site.visit()];
  breakMethod('put');
  full(makeRecord());
  await full.flush();
  site.close();
  denying.setConsent('denied');
  await expect.poll(() => site.dropped).toBe(1);
});

test('an appender does not take its own denials for those of another tab', async () => {
  const site = await start();
  const appender = site.visit();
  await appender.flush();
  site.close();
  let time = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => ++time);
  for (const consent of ['denied', 'denied', 'granted']) appender.setConsent(consent);
  await appender.flush();
  appender(makeRecord());
  expect(await appender.flush()).toMatchObject({ delivered: 1 });
});
