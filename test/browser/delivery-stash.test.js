import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { numbered, startSite, useBrowser } from '../support/delivery-page.js';

const visit = useBrowser();
const stashes = (tab) => tab.evaluate(() => Object.values(localStorage));
const patient = { interval: 600_000 };

/** Opens the app with no network at all, as far as it can tell. */
async function visitOffline(site, options) {
  const tab = await visit(site, false);
  await tab.evaluate(
    (given) => start({ ...given, fetch: () => Promise.reject(new TypeError('Load failed')) }) ?? flush(),
    { ...patient, ...options },
  );
  return tab;
}

test.each(['before', 'after'])(
  "a record logged offline, in a pagehide handler added %s the appender's, arrives with the next page",
  async (order) => {
    const site = await startSite();
    const tab = order === 'after' ? await visitOffline(site) : await visit(site, false);
    await tab.evaluate(() => addEventListener('pagehide', () => log.info('goodbye')));
    if (order === 'before')
      await tab.evaluate(
        () => start({ fetch: () => Promise.reject(new TypeError('Load failed')) }) ?? flush(),
      );
    // Its request fails within the appender's own handler.
    await tab.evaluate(() => log.info('earlier'));
    await tab.goto(`${site.origin}/?again`);
    expect(site.requests).toEqual([]);
    await tab.evaluate(() => start());
    await expect.poll(() => site.messages().sort()).toEqual(['earlier', 'goodbye']);
    await expect.poll(() => stashes(tab)).toEqual([]);
  },
);

test('so do records that were waiting to share a write', async () => {
  const site = await startSite();
  const tab = await visitOffline(site);
  await tab.evaluate(() => {
    setTimeout(async () => {
      for (let index = 0; index < 30; index++) await log.info(index);
      location.href = '/elsewhere';
    }, 200);
  });
  await expect.poll(() => site.wentElsewhere).toBe(true);
  await visit(site);
  await expect.poll(() => site.messages().sort()).toEqual(numbered(30).sort());
});

test('a stash is bounded, keeps errors first, and goes when the page lives on', async () => {
  const site = await startSite();
  const tab = await visitOffline(site);
  const [stash] = await tab.evaluate(() => {
    logMany(900, '', 1000);
    log.error('last');
    dispatchEvent(new Event('pagehide'));
    return Object.values(localStorage);
  });
  expect(JSON.parse(stash)[0][1].records[0].message).toBe('last');
  expect(Buffer.byteLength(stash)).toBeGreaterThan(200_000);
  expect(Buffer.byteLength(stash)).toBeLessThan(265_000);
  await expect.poll(() => stashes(tab)).toEqual([]);
  expect(await tab.evaluate(async () => new Set(await storedMessages()).size)).toBe(901);
});

test('nothing is stashed without consent, and a denial erases what is', async () => {
  const site = await startSite();
  const tab = await visitOffline(site, { consent: 'pending' });
  const counts = await tab.evaluate(() =>
    ['pending', 'granted', 'denied'].map((consent) => {
      appender.setConsent(consent);
      log.info('private');
      dispatchEvent(new Event('pagehide'));
      return localStorage.length;
    }),
  );
  expect(counts).toEqual([0, 1, 0]);
});

test('a localStorage that is full or refused does no harm', async () => {
  const site = await startSite();
  const tab = await visit(site, patient);
  await tab.evaluate(() => {
    Storage.prototype.setItem = () => JSON.parse('{');
    log.info('one');
    dispatchEvent(new Event('pagehide'));
  });
  await expect.poll(site.messages).toEqual(['one']);
  expect(await tab.evaluate(() => harm)).toEqual([]);
});

test('stash format 1 is delivered whole, a damaged one is counted, and other keys are left alone', async () => {
  const site = await startSite();
  const tab = await visit(site, false);
  const sample = JSON.parse(readFileSync(new URL('../fixtures/formats/stash-1.json', import.meta.url)));
  const key = sample.key.replace('https://shop.example', site.origin);
  const others = {
    [key.replace(' 1 ', ' 2 ')]: 'newer',
    [key.replace('/logs', '/logs2')]: 'other',
    theme: 'dark',
  };
  await tab.evaluate((items) => Object.assign(localStorage, items) && start({ maxAge: Infinity }), {
    [key]: sample.value,
    [`${key}x`]: '[[11394',
    ...others,
  });
  await expect.poll(() => site.reportedDrops('unreadable')).toBe(1);
  const chunks = site.requests.flatMap(({ batch }) => batch.chunks).filter(({ records }) => records.length);
  expect(chunks).toEqual(
    JSON.parse(sample.value)
      .reverse()
      .map(([, chunk]) => chunk),
  );
  await expect.poll(() => tab.evaluate(() => ({ ...localStorage }))).toEqual(others);
});
