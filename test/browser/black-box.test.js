import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { describe, expect, onTestFinished, test } from 'vitest';
import { engine, launchBrowser } from '../support/browser.js';
import { killRenderers } from '../support/kill-renderers.js';
import { startSite, useTabs } from '../support/story-site.js';

const open = useTabs();

const CRASH = 'The page crashed or was killed';

/** Runs in the page. It resolves once a page that can have a marker has one. */
async function start({ consent, keep } = {}) {
  globalThis.remote = remoteAppender({ url: '/logs', consent });
  globalThis.boxKeys = (area = localStorage) =>
    Object.keys(area).filter((key) => key.startsWith('stowlog.box:'));
  const before = boxKeys();
  configure({
    level: 'debug',
    context: { version: '1.4.0' },
    processors: [pageContext(), redact()],
    appenders: [blackBox({ keep }, remote)],
  });
  while (!consent && !document.hidden && boxKeys().every((key) => before.includes(key)))
    await new Promise((resolve) => setTimeout(resolve, 10));
}

async function visit(site, path = '/', options = {}, openTab = open) {
  const tab = await openTab(site.origin + path);
  await tab.evaluate(start, options);
  return tab;
}

/** Waits until the page has looked at every marker, and sent what it found. */
const settle = (tab) =>
  tab.evaluate(async () => {
    // Twice the wait for a late goodbye, on the page's own timers.
    await new Promise((resolve) => setTimeout(resolve, 1000));
    await flush();
  });

async function ownBrowser(options) {
  const browser = await launchBrowser(options);
  onTestFinished(() => browser.close());
  return browser;
}

describe('history', () => {
  test('an error on the second page arrives with what happened on the first, in that tab only', async () => {
    const site = await startSite();
    const tab = await visit(site, '/first', { keep: 4 });
    await tab.evaluate(() => {
      for (const step of ['forgotten', 'one', 'two']) log.debug(step);
      addEventListener('pagehide', () => log.debug('leaving'));
    });
    await tab.goto(`${site.origin}/second`);
    await tab.evaluate(start, { keep: 4 });
    // A tab that this one opens starts with a copy of its sessionStorage.
    expect(await tab.evaluate(() => boxKeys(sessionStorage))).toEqual([]);

    await (await visit(site)).evaluate(() => log.error('other tab') ?? flush());
    expect(site.records.splice(0)).toMatchObject([{ message: 'other tab' }]);
    await tab.evaluate(() => log.debug('three') ?? log.error('failed') ?? log.error('again') ?? flush());
    expect(site.messages()).toEqual(['one', 'two', 'leaving', 'three', 'failed', 'again']);
    expect(site.records.find(({ message }) => message === 'one').context.url).toBe(`${site.origin}/first`);
  });

  test('the back/forward cache still works, and nothing comes twice', async () => {
    const site = await startSite();
    const tab = await visit(site, '/first');
    await tab.evaluate(async () => {
      log.debug('first');
      await flush();
      addEventListener('pageshow', ({ persisted }) => persisted && setTimeout(log.error, 1000, 'restored'));
      setTimeout(() => location.assign('/second'), 200);
    });
    await expect
      .poll(() => tab.evaluate(() => !!globalThis.log && location.pathname).catch(() => {}))
      .toBe('/second');
    await tab.evaluate(start, {});
    await settle(tab);
    await tab.evaluate(() => log.debug('second') ?? void setTimeout(() => history.back(), 200));
    await site.until('restored');
    // Firefox gives a restored page sessionStorage as that page left it.
    expect(site.messages()).toEqual(
      engine === 'firefox' ? ['first', 'restored'] : ['first', 'second', 'restored'],
    );
  });

  test('what is stowed is bounded, and storage that fails or is damaged does no harm', async () => {
    const site = await startSite();
    const tab = await visit(site);
    const length = await tab.evaluate(() => {
      for (let count = 0; count < 500; count++) log.debug('x'.repeat(8000));
      return localStorage[boxKeys()[0]].length;
    });
    expect(length).toBeGreaterThan(8000);
    expect(length).toBeLessThan(65_000);

    await tab.evaluate(() => {
      const name = `stowlog.box:${location.origin}/logs 1 `;
      sessionStorage[name] = '[1,null,[null]]';
      localStorage[`${name}damaged`] = '[1,';
      Storage.prototype.setItem = () => {
        throw new Error('Full');
      };
    });
    await tab.evaluate(start, { consent: 'granted' });
    await tab.evaluate(() => log.debug('step') ?? log.error('failed'));
    await settle(tab);
    expect(site.messages()).toEqual(['step', 'failed']);
  });

  test('the app hears no storage event of another window’s marker', async () => {
    const site = await startSite();
    const tab = await visit(site);
    const keys = await tab.evaluate(async (source) => {
      const heard = [];
      const frame = Object.assign(document.createElement('iframe'), { src: '/frame' });
      await new Promise((onload) => document.body.append(Object.assign(frame, { onload })));
      const last = new Promise((resolve) =>
        addEventListener('storage', ({ key }) => heard.push(key) && key === 'own' && resolve()),
      );
      await frame.contentWindow.eval(`(${source})()`);
      frame.contentWindow.localStorage.own = 1;
      await last;
      return heard;
    }, `${start}`);
    expect(keys).toEqual(['own']);
  });

  test('the sample of format 1 is read', async () => {
    const site = await startSite();
    const sample = JSON.parse(readFileSync(new URL('../fixtures/formats/black-box-1.json', import.meta.url)));
    const tab = await open(site.origin);
    await tab.evaluate(({ key, value }) => {
      const now = JSON.stringify(value).replaceAll(value[0], Date.now());
      localStorage.setItem(key.replace('https://shop.example', location.origin), now);
    }, sample);
    await tab.evaluate(start, {});
    await site.until(CRASH);
    await settle(tab);
    expect(site.messages()).toEqual(['Clicked <button#pay>', CRASH]);
    expect(site.records).toMatchObject(Array(2).fill({ context: sample.value[1] }));
  });
});

test('without consent nothing is stored, and a denial in any tab erases what was', async () => {
  const site = await startSite();
  const tab = await visit(site, '/', { consent: 'pending' });
  await tab.evaluate(() => log.debug('before consent'));
  await settle(tab);
  expect(await tab.evaluate(() => [...boxKeys(), ...boxKeys(sessionStorage)])).toEqual([]);

  await tab.evaluate(() => remote.setConsent('granted') ?? flush());
  await expect.poll(() => tab.evaluate(() => localStorage[boxKeys()[0]])).toContain('before consent');

  await tab.evaluate(() => void remoteAppender({ url: '/logs', consent: 'denied' }));
  await expect.poll(() => tab.evaluate(() => boxKeys())).toEqual([]);
  await tab.evaluate(
    () => log.debug('denied') ?? remote.setConsent('granted') ?? log.error('failed') ?? flush(),
  );
  expect(site.messages()).toEqual(['failed']);
});

describe('a page that dies', () => {
  async function expectCrash(site, browser, history) {
    const next = [await visit(site, '/next', {}, browser.open), await visit(site, '/next', {}, browser.open)];
    await site.until(CRASH);
    for (const tab of next) await settle(tab);
    expect(site.messages()).toEqual([...history, CRASH]);
    expect(site.records.find(({ message }) => message === CRASH)).toMatchObject({
      level: 'fatal',
      logger: 'browser.crash',
      context: { version: '1.4.0', url: `${site.origin}/doomed`, visit: site.records[0].context.visit },
    });
  }

  // WebKit's driver ends the session with the first renderer that dies.
  test.skipIf(engine === 'webkit')('is reported once, with its context and last records', async () => {
    const [site, browser] = [await startSite(), await ownBrowser()];
    const tab = await visit(site, '/doomed', {}, browser.open);
    const steps = Array.from({ length: 20 }, (_, index) => `step ${index}`);
    await tab.evaluate((all) => {
      log.debug('sent before');
      log.error('survived');
      for (const step of all) log.debug(step);
      log.debug('token=abc');
      return flush();
    }, steps);
    await expect.poll(() => tab.evaluate(() => localStorage[boxKeys()[0]])).toContain('token=');
    // The request follows the write on its way out of the renderer.
    await tab.evaluate(() => fetch('/api/200').then(() => {}));
    expect(site.records.splice(0)).toHaveLength(2);
    await killRenderers(browser);
    await expectCrash(site, browser, [...steps, 'token=[Redacted]']);
  });

  // A synchronous request stands for the hang, and says when it has begun. Firefox runs other tasks meanwhile.
  test.runIf(engine === 'chromium')('in a hang has the record that came just before it', async () => {
    const [site, browser] = [await startSite(), await ownBrowser()];
    const tab = await visit(site, '/doomed', {}, browser.open);
    await tab.evaluate(() =>
      setTimeout(() => {
        log.debug('about to hang');
        const request = new XMLHttpRequest();
        request.open('GET', '/api/hang', false);
        request.send();
      }),
    );
    await expect.poll(() => site.calls).toHaveLength(1);
    await killRenderers(browser);
    await expectCrash(site, browser, ['about to hang']);
  });
});

describe('no false alarm', () => {
  async function expectNoCrash(site, openTab = open) {
    const tab = await visit(site, '/next', {}, openTab);
    await settle(tab);
    expect(site.records).toEqual([]);
  }

  test.each([
    ['closed', (tab) => tab.close()],
    ['left', (tab) => tab.goto('about:blank')],
    ['reloaded', (tab, site) => tab.goto(`${site.origin}/?again`)],
    [
      'replaced by configure',
      (tab) => tab.evaluate(() => configure({ appenders: [] })).then(() => tab.close()),
    ],
    ['alive in another tab', () => {}],
  ])('for a page that is %s', async (_, act) => {
    const site = await startSite();
    const tab = await visit(site);
    await tab.evaluate(() => log.debug('step'));
    await act(tab, site);
    await expectNoCrash(site);
  });

  test('for a visible page that is busy', async () => {
    const site = await startSite();
    const tab = await visit(site);
    // Whatever the window manager does, this page is not told that it is hidden.
    await tab.evaluate(() => {
      Object.defineProperty(document, 'hidden', { value: false });
      setTimeout(() => {
        for (const end = Date.now() + 4000; Date.now() < end; );
      }, 50);
    });
    const other = await visit(site, '/next');
    await settle(other);
    expect(await other.evaluate(() => boxKeys().length)).toBe(2);
    expect(site.records).toEqual([]);
  });

  test.runIf(engine === 'chromium')('for a background page that is frozen, and then discarded', async () => {
    const [site, browser] = [await startSite(), await ownBrowser()];
    const tab = await visit(site, '/', {}, browser.open);
    const session = await tab.page.createCDPSession();
    await session.send('Page.setWebLifecycleState', { state: 'frozen' });
    await expectNoCrash(site, async (url) => {
      const next = await browser.open(url);
      onTestFinished(() => next.close());
      return next;
    });
    await new Promise(
      (resolve) => tab.page.once('error', resolve) && session.send('Page.crash').catch(() => {}),
    );
    await expectNoCrash(site, browser.open);
  });

  test.skipIf(engine === 'webkit')(
    'for a browser whose last tab is closed',
    { timeout: 180_000 },
    async () => {
      const site = await startSite();
      const userDataDir = mkdtempSync(`${tmpdir()}/stowlog-profile-`);
      onTestFinished(() => rmSync(userDataDir, { recursive: true, force: true, maxRetries: 5 }));
      const first = await launchBrowser({ userDataDir });
      const tab = await visit(site, '/', {}, first.open);
      await settle(tab);
      await tab.close();
      await first.close();
      await expectNoCrash(site, (await ownBrowser({ userDataDir })).open);
    },
  );
});
