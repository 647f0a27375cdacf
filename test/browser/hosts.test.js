import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { startSite, useBrowser } from '../support/delivery-page.js';
import { startEndpoint } from '../support/endpoint.js';
import { listen } from '../support/listen.js';
import { readOtlp } from '../support/otlp-schema.js';

const visit = useBrowser();

const app = await bundle(
  `import { configure, consoleAppender, flush, getLogger } from 'stowlog';
   import { captureConsole, captureErrors, pageContext } from 'stowlog/browser';
   import { flightRecorder, redact, sample, throttle } from 'stowlog/filters';
   import { jsonLayout, patternLayout } from 'stowlog/layouts';
   import { otlpFormat } from 'stowlog/otlp';
   import { remoteAppender } from 'stowlog/remote';
   const lines = [];
   const errors = [];
   const layouts = [jsonLayout(), patternLayout('%d %X{list} %m')];
   configure({
     levels: { other: 'off' },
     trace: true,
     processors: [pageContext(), throttle(), sample({ rate: 1 }), redact()],
     appenders: [
       consoleAppender(),
       flightRecorder({}, remoteAppender({ url: '/logs', compress: true })),
       remoteAppender({ url: '/otlp', format: otlpFormat(), fetch: async (_, { body }) => lines.push(body) && new Response() }),
       (record) => lines.push(...layouts.map((layout) => layout(record))),
     ],
     onError: (error) => errors.push(\`\${error}\`),
   });
   captureErrors();
   captureConsole();
   const log = getLogger('shop.Cart');
   log.traced('add', () => log.info('Added', { list: [1, ['é']], bytes: new Uint8Array([6]) }));
   console.warn('Low stock');
   globalThis.outcome = flush().then(() => [errors.join(), lines.join('\\n')].join('\\0'));`,
  { format: 'iife' },
);

test.each([
  ['nothing', ''],
  ['no TextEncoder', 'delete window.TextEncoder; delete window.TextDecoder'],
  ['no crypto', 'delete window.crypto'],
  [
    'no Object.hasOwn, at or findLast',
    'delete Object.hasOwn; delete Array.prototype.at; delete Array.prototype.findLast',
  ],
  ['no queueMicrotask or performance', 'window.queueMicrotask = window.performance = undefined'],
  ['an Array.prototype.toJSON', 'Array.prototype.toJSON = function () { return "[" + this + "]" }'],
  ['an Array.from that only slices', 'Array.from = (list) => [].slice.call(list)'],
  ['a Date.now that returns a Date', 'Date.now = () => new Date()'],
  ['a read-only console.debug', 'Object.defineProperty(console, "debug", { writable: false })'],
  ['a CompressionStream that throws', 'CompressionStream = function () { throw new Error("Stub") }'],
  [
    'a localStorage that throws',
    'Object.defineProperty(window, "localStorage", { get() { throw new Error("No") } })',
  ],
])('records arrive whole from a page with %s', async (_, patch) => {
  const site = await startEndpoint({
    '/': `<script>${patch}</script><script src="/app.js"></script>`,
    '/app.js': app,
  });
  const before = Date.now();
  const [errors, lines] = (await (await visit(site, false)).evaluate(() => outcome)).split('\0');
  expect(errors).toBe('');
  expect(site.unique()).toMatchObject([
    {
      message: 'Added',
      fields: { list: [1, ['é']], bytes: '0x[06]' },
      context: { visit: expect.any(String) },
    },
    { message: 'Low stock' },
  ]);
  expect(site.received[0].time).toBeGreaterThanOrEqual(before - 100);
  for (const part of ['"list":[1,["é"]]', '[1, [é]] Added', '{"resourceLogs":[{'])
    expect(lines).toContain(part);
});

test('times are right after a sleep that performance.now() has missed', async () => {
  const site = await startSite();
  const tab = await visit(site);
  await tab.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 3_600_000;
    log.info('awake');
    return flush();
  });
  expect(site.received[0].time).toBeGreaterThan(Date.now() + 3_500_000);
});

test("an app's wrapper that logs every request comes to rest", async () => {
  const site = await startSite();
  const tab = await visit(site);
  await tab.evaluate(() => {
    const real = fetch;
    globalThis.fetch = async (url, init) => {
      log.info('request', url);
      const response = await real(url, init);
      log.info('answer', response.status);
      return response;
    };
    log.info('one');
  });
  await expect.poll(site.messages).toContain('one');
  // Left to feed itself, it would send about ten times in each of these seconds.
  const newRequests = async (before = site.requests.length) =>
    (await sleep(1000)) ?? site.requests.length - before;
  await expect.poll(newRequests).toBe(0);
});

describe('a developer is told once of', () => {
  async function expectComplaint(tab, url, words) {
    const harm = await tab.evaluate(async (given) => {
      start({ url: given });
      for (let index = 0; index < 5; index++) await (log.info(index) ?? flush());
      return harm;
    }, url);
    expect(harm).toEqual([expect.stringMatching(`cannot deliver to .*${url}: .*${words}`)]);
  }

  test('a missing CORS header', async () => {
    const { origin } = await listen((_, response) => response.end());
    await expectComplaint(await visit(await startSite(), false), `${origin}/logs`, 'CORS');
  });

  test('a content security policy', async () => {
    const [site, elsewhere] = [await startSite(), await startEndpoint()];
    const tab = await visit(site, false);
    await tab.evaluate(() => {
      const policy = { httpEquiv: 'Content-Security-Policy', content: "connect-src 'self'" };
      document.head.append(Object.assign(document.createElement('meta'), policy));
    });
    await expectComplaint(tab, elsewhere.url, 'CSP');
    expect(elsewhere.requests).toEqual([]);
  });

  test('a redirect', async () => {
    const site = await startSite();
    site.behave = () => ({ status: 307, headers: { location: '/login' } });
    await expectComplaint(await visit(site, false), '/logs', 'redirect');
  });
});

test('with otlpFormat, what fits of 100 records arrives after a navigation', async () => {
  const received = new Set();
  const collector = await listen(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*').setHeader('access-control-allow-headers', '*');
    if (request.method === 'POST') for (const { body } of readOtlp(await text(request))) received.add(body);
    response.end('{}');
  });
  const tab = await visit(await startSite(), false);
  await tab.evaluate(async (url) => {
    start({ url, format: otlpFormat(), interval: 600_000, context: { flags: 'x'.repeat(600) } });
    await flush();
    setTimeout(() => logMany(100) ?? location.assign('/elsewhere'), 200);
  }, `${collector.origin}/v1/logs`);
  // Each takes about 950 bytes of the 60,000.
  await expect.poll(() => received.size).toBeGreaterThan(55);
});
