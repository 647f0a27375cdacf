import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { earlyScript, startSite, useTabs } from '../support/story-site.js';

const open = useTabs();

const hash = createHash('sha256').update(earlyScript).digest('base64');
const STRICT = { 'content-security-policy': `script-src 'self' 'sha256-${hash}'` };

const scripts = {
  '/throws.js': "Promise.reject('Too soon'); throw new RangeError('Early, Bearer abc')",
  '/flood.js': "for (let count = 0; count < 25; count++) Promise.reject(new Error('😀'.repeat(9000)))",
  '/odd.js':
    "var src = 'logo.png'; for (const reason of [Object.create(null), { code: 5 }, window]) Promise.reject(reason)",
  '/start.js': "startLogging({ url: '/logs' })",
  '/capture-first.js': "captureErrors(); configure({ appenders: [remoteAppender({ url: '/logs' })] })",
};

/** A site under a strict CSP, whose page has the inline script and then these. */
function startWith(...sources) {
  const tags = (list) => list.map((source) => `<script src="${source}"></script>`).join('');
  const head = `<!doctype html><script data-url="/logs">${earlyScript}</script>`;
  const pages = {
    '/': `${head}<img src="/missing.png">${tags(sources)}`,
    '/mended': head + tags(['/library.js', '/start.js']),
  };
  return startSite({ ...scripts, ...pages }, STRICT);
}

const failures = ({ records }) =>
  records
    .filter(({ level, message }) => level === 'error' && !message.includes('<img>'))
    .map(({ logger, message }) => `${logger} ${message}`)
    .sort();

test('what it holds is taken over, passes redact, and arrives once', async () => {
  const site = await startWith('/throws.js', '/missing.js?v=1', '/library.js', '/start.js');
  const tab = await open(site.origin);
  await expect.poll(() => failures(site)).toHaveLength(3);
  await tab.evaluate(() => dispatchEvent(new Event('pagehide')) && flush());
  expect(failures(site)).toEqual([
    'browser.rejection Unhandled rejection: Too soon',
    `browser.resource Failed to load <script> ${site.origin}/missing.js`,
    'browser.uncaught RangeError: Early, Bearer [Redacted]',
  ]);
  expect(
    await tab.evaluate(() => localStorage[`stowlog:${location.origin}/logs 1 early`] ?? null),
  ).toBeNull();
});

test('captureErrors may come just before configure', async () => {
  const site = await startWith('/missing.js', '/library.js', '/capture-first.js');
  await open(site.origin);
  await site.until(`Failed to load <script> ${site.origin}/missing.js`);
});

test('if the bundle never starts, it posts them itself', async () => {
  const site = await startWith('/throws.js', '/missing.js?v=1');
  const tab = await open(`${site.origin}/?token=abc`);
  await expect
    .poll(() => failures(site))
    .toEqual([
      'browser.rejection Too soon',
      `browser.resource Failed to load <script> ${site.origin}/missing.js`,
      'browser.uncaught RangeError: Early, Bearer abc',
    ]);
  expect(site.records).toHaveLength(3);
  expect(site.records.find(({ error }) => error)).toMatchObject({
    kind: 'exception',
    error: { name: 'RangeError', stack: expect.stringContaining('/throws.js:1') },
    context: { url: `${site.origin}/` },
  });
  await expect.poll(() => tab.evaluate(() => Object.values(localStorage).join())).not.toContain('missing.js');
});

test('what it cannot send is stowed, and arrives once from a later visit', async () => {
  const site = await startWith('/missing.js');
  site.isUp = false;
  const tab = await open(site.origin);
  await tab.goto(`${site.origin}/blank`);
  site.isUp = true;
  await tab.goto(`${site.origin}/mended`);
  await site.until(`Failed to load <script> ${site.origin}/missing.js`);
  await tab.evaluate(() => flush());
  expect(site.records).toHaveLength(1);
});

test('it holds twenty, and counts the rest', async () => {
  const site = await startWith('/flood.js');
  await open(site.origin);
  await site.until('Dropped 5 records');
  expect(site.records).toHaveLength(21);
});

test('any reason is described, and a global named src misleads nothing', async () => {
  const site = await startWith('/odd.js');
  await open(site.origin);
  await expect
    .poll(() => failures(site))
    .toEqual(['browser.rejection undefined', 'browser.rejection {"code":5}', 'browser.rejection {}']);
});
