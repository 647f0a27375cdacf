import { expect, test } from 'vitest';
import { numbered, startSite, useBrowser } from '../support/delivery-page.js';

const visit = useBrowser();

async function expectExactlyStored(site, tab, messages) {
  await expect.poll(() => site.unique().length, { timeout: 40_000 }).toBe(messages.length);
  expect(site.messages().sort()).toEqual(messages.toSorted());
  await expect.poll(() => tab.evaluate(() => storedMessages())).toEqual([]);
  expect(await tab.evaluate(() => harm)).toEqual([]);
}

test('10,000 records in one tick arrive in order, in at most 12 requests', async () => {
  const site = await startSite();
  const tab = await visit(site);
  await tab.evaluate(() => logMany(10_000));
  await expectExactlyStored(site, tab, numbered(10_000));
  expect(site.messages()).toEqual(numbered(10_000));
  expect(site.requests.length).toBeLessThanOrEqual(12);
});

test('a trickle that never pauses does not put its batch off', async () => {
  const site = await startSite();
  const tab = await visit(site, { interval: 300 });
  await tab.evaluate(() => void setInterval(() => log.info('drip'), 20));
  await expect.poll(() => site.requests.length).toBeGreaterThan(3);
});

test.each([503, 'reset', 'hang'])('all arrive by themselves after %s', async (fault) => {
  const site = await startSite();
  const tab = await visit(site);
  // Chromium resends at once on a reset, so that fault has to last.
  const until = fault === 'reset' ? 4 : 1;
  site.behave = () => (site.requests.length <= until ? fault : 200);
  await tab.evaluate(() => logMany(50));
  await expectExactlyStored(site, tab, numbered(50));
});

test.each([
  ['seconds', () => '3'],
  ['a date', (time) => new Date(time + 4000).toUTCString()],
])('429 with Retry-After as %s is waited out, even by flush and online', async (_, retryAfter) => {
  const site = await startSite();
  const tab = await visit(site);
  site.behave = ({ time }) =>
    site.requests.length > 1 ? 200 : { status: 429, headers: { 'retry-after': retryAfter(time) } };
  await tab.evaluate(async () => {
    logMany(5);
    await flush();
    dispatchEvent(new Event('online'));
    await flush();
  });
  await expectExactlyStored(site, tab, numbered(5));
  expect(site.requests[1].time - site.requests[0].time).toBeGreaterThanOrEqual(2950);
});

test('413 above a size that the client does not know', async () => {
  const site = await startSite();
  const tab = await visit(site);
  site.behave = ({ bytes }) => (bytes > 5000 ? 413 : 200);
  await tab.evaluate(() => logMany(600));
  await expectExactlyStored(site, tab, numbered(600));
  for (const { id, message } of site.received) expect(id.split(':')[1]).toBe(message);
});

test('401 until the app renews its token, which is never stored', async () => {
  const site = await startSite();
  const tab = await visit(site, false);
  site.behave = ({ headers }) => (headers.authorization === 'fresh-token' ? 200 : 401);
  const stored = await tab.evaluate(async () => {
    let token = 'stale-token';
    start({ headers: () => ({ authorization: token }) });
    logMany(5);
    await flush();
    const texts = await storedTexts();
    token = 'fresh-token';
    return texts;
  });
  expect(stored).toEqual([expect.not.stringContaining('token')]);
  await expectExactlyStored(site, tab, numbered(5));
});

test('a redirect to a login page is no acknowledgement', async () => {
  const site = await startSite();
  const tab = await visit(site);
  site.behave = () => (site.requests.length > 1 ? 200 : { status: 302, headers: { location: '/login' } });
  await tab.evaluate(() => logMany(5));
  await expectExactlyStored(site, tab, numbered(5));
});

test('a batch whose answer is lost is resent with the same ids', async () => {
  const site = await startSite();
  const tab = await visit(site);
  site.behave = () => (site.requests.length > 1 ? 200 : 'lose');
  await tab.evaluate(() => logMany(5));
  await expectExactlyStored(site, tab, numbered(5));
  expect(site.received).toHaveLength(10);
});

test('gzip is used once the server offers it, for a body that is worth it', async () => {
  const site = await startSite();
  const tab = await visit(site);
  site.behave = () => ({ status: 200, headers: { 'accept-encoding': 'gzip' } });
  await tab.evaluate(async () => {
    log.info('plain', { padding: 'x'.repeat(3000) });
    await flush();
    log.info('tiny');
    await flush();
    log.info('zipped', { padding: 'x'.repeat(3000) });
  });
  await expectExactlyStored(site, tab, ['plain', 'tiny', 'zipped']);
  expect(site.requests.map(({ headers }) => headers['content-encoding'])).toEqual([
    undefined,
    undefined,
    'gzip',
  ]);
});

test('two appenders with different URLs each get only their own records', async () => {
  const site = await startSite();
  const tab = await visit(site, false);
  const useBoth = async (shouldLog) => {
    const appenders = ['/logs/a', '/logs/b'].map((url) => remoteAppender({ url }));
    for (const [index, append] of appenders.entries()) {
      configure({ appenders: [append] });
      if (shouldLog) log.info('ab'[index]);
      await append.flush();
    }
  };
  site.behave = () => 503;
  await tab.evaluate(useBoth, true);
  await tab.goto(`${site.origin}/?again`);
  site.behave = () => 200;
  await tab.evaluate(useBoth, false);
  await expect.poll(() => site.messages().sort()).toEqual(['a', 'b']);
  for (const { path, records } of site.requests)
    expect(records.map(({ message }) => message)).toEqual([path.at(-1)]);
});
