import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { engine } from '../support/browser.js';
import { numbered, startSite, useBrowser } from '../support/delivery-page.js';

const visit = useBrowser();
const stored = (tab) => tab.evaluate(() => storedMessages());
const expectNoHarm = async (tab) => expect(await tab.evaluate(() => harm)).toEqual([]);

/** Leaves a record in the outbox and loads the page anew. The site then takes only requests with `x-visit`. */
async function revisitWithBacklog(site) {
  site.behave = ({ headers }) => (headers['x-visit'] ? 200 : 503);
  const tab = await visit(site);
  await tab.evaluate(() => log.info('backlog') ?? flush());
  await tab.goto(`${site.origin}/?again`);
  return tab;
}

/** Logs until a record shows up in IndexedDB, which a failed write puts off for a few seconds. */
async function expectStowingToResume(site, tab) {
  site.behave = () => 503;
  await expect
    .poll(() => tab.evaluate(() => log.info('probe') ?? storedMessages()), { interval: 200 })
    .toContain('probe');
  await expectNoHarm(tab);
}

describe('delivery goes on from memory when IndexedDB', () => {
  test.each([
    ['is missing', () => void Object.defineProperty(globalThis, 'indexedDB', { value: undefined })],
    ['never opens', () => void Object.assign(IDBFactory.prototype, { open: () => ({}) })],
  ])('%s', async (_, breakIt) => {
    const site = await startSite();
    const tab = await visit(site, false);
    await tab.evaluate(breakIt);
    site.behave = () => (site.requests.length > 1 ? 200 : 503);
    await tab.evaluate(() => start() ?? logMany(5));
    await expect.poll(site.messages).toEqual(numbered(5));
    await expectNoHarm(tab);
  });

  test('is refused, in a sandboxed frame', async () => {
    const site = await startSite();
    const tab = await visit(site, false);
    const outcome = await tab.evaluate(
      () =>
        new Promise((resolve) => {
          addEventListener('message', ({ data }) => resolve(data));
          const frame = document.createElement('iframe');
          frame.sandbox = 'allow-scripts';
          frame.srcdoc = `<script src="/app.js"></script><script>
            let refused = false;
            try { indexedDB.open('probe'); } catch { refused = true; }
            start();
            logMany(5);
            flush().then(({ delivered }) => parent.postMessage({ refused, delivered, harm }, '*'));</script>`;
          document.body.append(frame);
        }),
    );
    expect(outcome).toEqual({ refused: true, delivered: 5, harm: [] });
    expect(site.messages()).toEqual(numbered(5));
  });

  test('answers late, and the backlog follows', async () => {
    const site = await startSite();
    const tab = await revisitWithBacklog(site);
    await tab.evaluate(async () => {
      // A transaction that keeps busy blocks all others.
      const db = await settled(indexedDB.open(databaseName()));
      const store = db.transaction('chunks', 'readwrite').objectStore('chunks');
      const spin = () => {
        if (!globalThis.released) store.get(0).onsuccess = spin;
      };
      spin();
      start({ headers: { 'x-visit': 'next' } });
      log.info('new');
    });
    await expect.poll(site.messages).toEqual(['new']);
    await tab.evaluate(() => void Object.assign(globalThis, { released: true }));
    await expect.poll(site.messages).toEqual(['new', 'backlog']);
  });

  test('aborts every write, and the backlog is still sent', async () => {
    const site = await startSite();
    const tab = await revisitWithBacklog(site);
    await tab.evaluate(() => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (...args) {
        return globalThis.hasRoom ? put.apply(this, args) : this.transaction.abort();
      };
      start({ headers: { 'x-visit': 'next' } });
      log.info('new');
    });
    await expect.poll(() => site.messages().sort()).toEqual(['backlog', 'new']);
    await tab.evaluate(() => void Object.assign(globalThis, { hasRoom: true }));
    await expectStowingToResume(site, tab);
  });

  // Only Chromium lets a test set the quota.
  test.runIf(engine === 'chromium')('is really full', async () => {
    const site = await startSite();
    site.behave = () => 503;
    const tab = await visit(site, false);
    const devtools = await tab.page.createCDPSession();
    await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin, quotaSize: 20_000 });
    await tab.evaluate(() => start() ?? logMany(300, '', 1000) ?? flush());
    expect(await stored(tab)).toEqual([]);
    site.behave = () => 200;
    await expect.poll(() => site.unique().length).toBe(300);
    await devtools.send('Storage.overrideQuotaForOrigin', { origin: site.origin });
    await expectStowingToResume(site, tab);
  });

  test.each(['deleted', 'closed'])('is %s while in use', async (fate) => {
    const site = await startSite();
    site.behave = () => 503;
    const tab = await visit(site, false);
    await tab.evaluate(async (how) => {
      const { transaction } = IDBDatabase.prototype;
      let connection;
      IDBDatabase.prototype.transaction = function (...args) {
        connection = this;
        return transaction.apply(this, args);
      };
      start();
      logMany(3, 'before');
      await flush();
      if (how === 'closed') connection.close();
      else await settled(indexedDB.deleteDatabase(databaseName()));
      logMany(3, 'after');
    }, fate);
    site.behave = () => 200;
    await expect
      .poll(() => site.messages().sort())
      .toEqual([...numbered(3, 'after'), ...numbered(3, 'before')]);
    await expectStowingToResume(site, tab);
  });
});

describe('what is found in the store', () => {
  const sample = JSON.parse(readFileSync(new URL('../fixtures/formats/outbox-1.json', import.meta.url)));
  const putAll = (tab, entries) =>
    tab.evaluate(
      (all) => withStore((store) => void all.map(({ key, value }) => store.put(value, key))),
      entries,
    );

  test('storage format 1 is delivered whole', async () => {
    const site = await startSite();
    const tab = await visit(site, false);
    await putAll(tab, sample);
    await tab.evaluate(() => start({ maxAge: Infinity }) ?? flush());
    const chunks = sample.filter(({ key }) => key !== 'claims').map(({ value }) => JSON.parse(value));
    expect(site.requests.flatMap(({ batch }) => batch.chunks)).toEqual(chunks);
    expect(await stored(tab)).toEqual([]);
  });

  test('unreadable entries are dropped and counted, and a newer format is left alone', async () => {
    const site = await startSite();
    const tab = await visit(site, false);
    const now = Date.now();
    const newer = { key: [2, now, 'future'], value: { shape: 'unknown' } };
    await putAll(tab, [
      { key: [1, now, 'torn', 0, 2, 99, 0, []], value: '{"stream":"to' },
      { key: [1, now, 'object', 0, 1, 99, 0, []], value: { records: [1] } },
      { key: [1, 'malformed key'], value: 7 },
      { key: 'claims', value: null },
      newer,
    ]);
    await tab.evaluate(() => start() ?? logMany(3));
    await expect.poll(() => site.reportedDrops('unreadable')).toBe(3);
    expect(site.messages()).toEqual(numbered(3));
    const arrayKeys = () => withStore((store) => store.getAllKeys(IDBKeyRange.lowerBound([])));
    await expect.poll(() => tab.evaluate(arrayKeys)).toEqual([newer.key]);
    await expectNoHarm(tab);
  });
});

describe('bounds', () => {
  test('past maxBytes the oldest records below error go, and the server is told', async () => {
    const site = await startSite();
    site.behave = () => 503;
    const tab = await visit(site, { maxBytes: 100_000 });
    const bytes = await tab.evaluate(async () => {
      log.error('first');
      for (let round = 0; round < 20; round++) {
        logMany(150, `${round}-`);
        await storedTexts();
      }
      await flush();
      return new Blob(await storedTexts()).size;
    });
    expect(bytes).toBeLessThanOrEqual(100_000);
    expect(bytes).toBeGreaterThan(80_000);

    site.behave = () => 200;
    await expect.poll(() => site.unique().length + site.reportedDrops('overflow')).toBe(3001);
    expect(await tab.evaluate(() => drops)).toEqual({ overflow: site.reportedDrops('overflow') });
    expect(site.messages()).toEqual(expect.arrayContaining(['first', '19-149']));
    expect(site.messages()).not.toContain('5-0');
  });

  test('past maxAge records go, and the next visit tells the server', async () => {
    const site = await startSite();
    const tab = await revisitWithBacklog(site);
    await tab.evaluate(() => {
      const { now } = Date;
      Date.now = () => now() + 8 * 864e5;
      start({ headers: { 'x-visit': 'next' } });
    });
    await expect.poll(() => site.reportedDrops('expired')).toBe(1);
    expect(site.received).toEqual([]);
  });
});

describe('consent', () => {
  const databases = (tab) => tab.evaluate(() => indexedDB.databases());

  test('pending keeps records in memory only, until it is granted', async () => {
    const site = await startSite();
    const tab = await visit(site, { consent: 'pending' });
    const counts = await tab.evaluate(() => {
      log.error('held');
      dispatchEvent(new Event('pagehide'));
      return flush();
    });
    expect(counts).toEqual({ delivered: 0, pending: 1, dropped: 0 });
    expect(await databases(tab)).toEqual([]);
    expect(site.requests).toEqual([]);
    await tab.evaluate(() => appender.setConsent('granted'));
    await expect.poll(site.messages).toEqual(['held']);
  });

  test('denied erases what is held and stowed, and stops', async () => {
    const site = await startSite();
    site.behave = ({ records }) => (records.some(({ message }) => message === 'allowed') ? 200 : 503);
    const tab = await visit(site);
    await tab.evaluate(async () => {
      log.info('stowed');
      await flush();
      log.info('held');
      appender.setConsent('denied');
      log.error('later');
    });
    await expect.poll(() => databases(tab)).toEqual([]);
    await tab.evaluate(() => appender.setConsent('granted') ?? log.info('allowed') ?? flush());
    expect(site.messages()).toEqual(['allowed']);
    expect(site.reports.size).toBe(0);
    expect(await tab.evaluate(() => drops)).toEqual({ consent: 3 });
  });
});
