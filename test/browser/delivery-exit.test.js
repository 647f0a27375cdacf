import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { engine, launchBrowser } from '../support/browser.js';
import { numbered, startSite, useBrowser } from '../support/delivery-page.js';

const visit = useBrowser();

/** So long that only the exit path can explain an arrival. */
const patient = { interval: 600_000 };

/** Opens the app, and waits until its look for a backlog is over. */
async function visitIdle(site, options) {
  const tab = await visit(site, { ...patient, ...options });
  await tab.evaluate(() => flush());
  return tab;
}

/** Logs and leaves in one task. It is a later task, so that `evaluate` can return first. */
const logAndLeave = (tab, plan) =>
  tab.evaluate(({ way, count, padding, error }) => {
    setTimeout(() => {
      logMany(count, '', padding);
      if (error) log.error(`${count}`);
      if (way === 'reload') location.reload();
      else location.href = '/elsewhere';
    }, 200);
  }, plan);

const expectAll = (site, count) => expect.poll(() => site.messages().sort()).toEqual(numbered(count).sort());
// The server is asked, because a script sent to a tab that is navigating may never be answered.
const expectElsewhere = (site) => expect.poll(() => site.wentElsewhere).toBe(true);

describe('without another visit', () => {
  test.each(['navigate', 'reload'])(
    'nearly 60,000 bytes arrive after log and %s in one tick',
    async (way) => {
      const site = await startSite();
      await logAndLeave(await visitIdle(site), { way, count: 52, padding: 1000 });
      await expectAll(site, 52);
      expect(site.requests[0].bytes).toBeGreaterThan(57_000);
      expect(site.requests[0].headers['x-keepalive']).toBe('true');
    },
  );

  test('they arrive after the tab is closed', async () => {
    const site = await startSite();
    const tab = await visitIdle(site);
    await tab.evaluate(() => logMany(50));
    await tab.close();
    await expectAll(site, 50);
  });

  test('they arrive at a slow server, also those of a request that was under way', async () => {
    const site = await startSite();
    const tab = await visitIdle(site);
    site.behave = () => (site.requests.length > 1 ? sleep(1000, 200) : 'hang');
    await tab.evaluate(() => log.error('under way'));
    await expect.poll(() => site.requests).toHaveLength(1);
    await logAndLeave(tab, { count: 1 });
    await expect.poll(() => site.messages().sort()).toEqual(['0', 'under way']);
  });

  test.each(['before', 'after'])(
    "records arrive from a pagehide handler added %s the appender's",
    async (order) => {
      const site = await startSite();
      const tab = await visit(site, order === 'after' && patient);
      await tab.evaluate(() => addEventListener('pagehide', () => logMany(3)));
      if (order === 'before') await tab.evaluate((options) => start(options), patient);
      await tab.goto(`${site.origin}/elsewhere`);
      await expectAll(site, 3);
    },
  );
});

describe('on the next visit', () => {
  test('the rest of 200 KB arrives, after the error has left first', async () => {
    const site = await startSite();
    // Only a request that fits the keepalive allowance gets through at first.
    site.behave = ({ bytes }) => (bytes < 65_536 ? 200 : 'hang');
    const tab = await visitIdle(site);
    await logAndLeave(tab, { count: 199, padding: 900, error: true });
    await expect.poll(site.messages).toContain('199');
    site.behave = () => 200;
    await visit(site, patient);
    await expectAll(site, 200);
  });

  test('all arrive when other code had used up the keepalive allowance', async () => {
    const site = await startSite();
    const tab = await visitIdle(site);
    await tab.evaluate(
      () =>
        void fetch('/hang', { method: 'POST', keepalive: true, body: 'x'.repeat(65_000) }).catch(() => {}),
    );
    await logAndLeave(tab, { count: 20, padding: 1000 });
    await expectElsewhere(site);
    await visit(site, patient);
    await expectAll(site, 20);
  });

  test.each(['navigate', 'close'])('all arrive with their context, after an outage and %s', async (way) => {
    const site = await startSite();
    site.behave = ({ headers }) => (headers['x-visit'] ? 200 : 503);
    const tab = await visitIdle(site, { context: { user: 'first' } });
    if (way === 'close') {
      await tab.evaluate(() => logMany(30));
      await tab.close();
    } else {
      await logAndLeave(tab, { count: 30 });
      await expectElsewhere(site);
    }
    await visit(site, { context: { user: 'second' }, headers: { 'x-visit': 'next' } });
    await expectAll(site, 30);
    expect(new Set(site.received.map(({ context }) => context.user))).toEqual(new Set(['first']));
  });

  test('a page that left in the middle of a claim does not lock the outbox', async () => {
    const site = await startSite();
    const tab = await visitIdle(site);
    site.behave = ({ headers }) => (headers['x-visit'] ? 200 : 503);
    await tab.evaluate(async () => {
      logMany(3);
      await flush();
      // From now on a claim never ends. Each one begins as the page is told to leave.
      IDBObjectStore.prototype.getAllKeys = function () {
        const spin = () => this.get(0).addEventListener('success', spin);
        spin();
        location.href = '/elsewhere';
        return {};
      };
      setTimeout(flush, 200);
    });
    await expectElsewhere(site);
    await visit(site, { headers: { 'x-visit': 'next' } });
    await expectAll(site, 3);
  });

  // WebKit's driver gives every run of the browser empty storage.
  test.skipIf(engine === 'webkit')(
    'all arrive after the browser was killed',
    { timeout: 180_000 },
    async () => {
      const site = await startSite();
      const userDataDir = mkdtempSync(`${tmpdir()}/stowlog-profile-`);
      onTestFinished(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
      site.behave = () => 503;
      const doomed = await launchBrowser({ userDataDir });
      const tab = await doomed.open(site.origin);
      await tab.evaluate((options) => start(options) ?? flush(), patient);
      // One by one, so that most of them wait to share a write.
      await tab.evaluate(async () => {
        for (let index = 0; index < 30; index++) await log.info(index);
        await new Promise((resolve) => setTimeout(resolve, 200));
        // This read queues behind a write that has begun, so a stalled machine cannot fail the test.
        await storedTexts();
      });
      await doomed.kill();

      site.behave = () => 200;
      const browser = await launchBrowser({ userDataDir });
      onTestFinished(() => browser.close());
      await (await browser.open(site.origin)).evaluate(() => start());
      await expectAll(site, 30);
    },
  );
});

test('the page stays in the back/forward cache, and logs again after coming back', async () => {
  const site = await startSite();
  const tab = await visitIdle(site, { interval: 50 });
  await tab.evaluate(() =>
    addEventListener('pageshow', ({ persisted }) => persisted && log.info('restored')),
  );
  await logAndLeave(tab, { count: 1 });
  await expectAll(site, 1);
  await expectElsewhere(site);
  await tab.evaluate(() => void setTimeout(() => history.back(), 200));
  await expect.poll(site.messages).toEqual(['0', 'restored']);
});

test('a plain-HTTP origin stows and delivers', async () => {
  const site = await startSite();
  const browser = await launchBrowser({ proxy: new URL(site.origin).host });
  onTestFinished(() => browser.close());
  const url = site.origin.replace('127.0.0.1', 'app.test');
  const tab = await browser.open(url);
  expect(await tab.evaluate(() => isSecureContext)).toBe(false);
  site.behave = ({ headers }) => (headers['x-visit'] ? 200 : 503);
  await tab.evaluate(() => start() ?? logMany(5) ?? flush());
  await tab.goto(`${url}/?again`);
  await tab.evaluate(() => start({ headers: { 'x-visit': 'next' } }));
  await expectAll(site, 5);
});
