import 'fake-indexeddb/auto';
import { promisifyRequest } from 'idb-keyval';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { BYTES, pack, total } from '../../../src/remote/chunk.js';
import { startEndpoint } from '../../support/endpoint.js';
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
    keys: () => promisifyRequest(store().getAllKeys(IDBKeyRange.lowerBound([]))),
    /** Stores chunks of one record, as earlier visits would have. */
    seed(count, time) {
      const chunks = store();
      for (let seq = 0; seq < count; seq++) {
        const [{ key, text }] = pack({ stream: 'earlier', seq, records: [makeRecord()] }, time, Infinity);
        chunks.put(text, key);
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
  const maxBytes = total(await site.keys(), BYTES) - 1;
  site.visit({ maxBytes })(makeRecord());
  await expect.poll(() => site.dropped).toBeGreaterThan(0);
  expect(total(await site.keys(), BYTES)).toBeLessThan(maxBytes);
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
