import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { bundle } from '../../support/bundle.js';
import { launchChromium } from '../../support/chromium.js';
import { startEndpoint } from '../../support/endpoint.js';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const LOGGING = `
  import { configure, flush, getLogger } from 'stowlog';
  import { withLogging } from 'stowlog/edge';
  import { remoteAppender } from 'stowlog/remote';
  configure({ appenders: [remoteAppender({ url: '/logs' })] });
  const log = getLogger('worker');`;

async function openPage(worker) {
  const endpoint = await startEndpoint({ '/worker.js': await bundle(LOGGING + worker, { format: 'iife' }) });
  const context = await browser.createBrowserContext();
  onTestFinished(() => context.close());
  const page = await context.newPage();
  await page.goto(endpoint.origin);
  return { endpoint, page };
}

test.each(['classic', 'module'])('a %s Web Worker delivers under its name', async (type) => {
  const { endpoint, page } = await openPage("log.info('Resized');");
  await page.evaluate((type) => {
    window.worker = new Worker('/worker.js', { name: 'images', type });
  }, type);
  await expect.poll(endpoint.unique).toMatchObject([{ message: 'Resized', thread: 'images' }]);
});

test('what a terminated worker had stowed leaves with the next one', async () => {
  const { endpoint, page } = await openPage(
    "if (name === 'first') { log.info('Stowed'); flush().then(postMessage); }",
  );
  endpoint.behave = () => 503;
  const counts = await page.evaluate(async () => {
    const worker = new Worker('/worker.js', { name: 'first' });
    const { data } = await new Promise((resolve) => worker.addEventListener('message', resolve));
    worker.terminate();
    return data;
  });
  expect(counts.pending).toBe(1);
  endpoint.behave = () => 200;
  await page.evaluate(() => {
    window.worker = new Worker('/worker.js', { name: 'second' });
  });
  await expect.poll(endpoint.unique).toMatchObject([{ message: 'Stowed', thread: 'first' }]);
});

test('a service worker logs its life and its requests', async () => {
  const { endpoint, page } = await openPage(`
    addEventListener('activate', (event) => {
      log.info('Activated');
      event.waitUntil(clients.claim());
    });
    const handler = withLogging(async () => new Response('cached'), { requests: true });
    addEventListener('fetch', (event) => {
      if (event.request.url.endsWith('/cart')) event.respondWith(handler(event.request, event));
    });`);
  const answer = await page.evaluate(async () => {
    const { serviceWorker } = navigator;
    const claimed = new Promise((resolve) => serviceWorker.addEventListener('controllerchange', resolve));
    await serviceWorker.register('/worker.js');
    await claimed;
    return (await fetch('/cart')).text();
  });
  expect(answer).toBe('cached');
  await expect.poll(endpoint.unique).toMatchObject([
    { message: 'Activated', thread: 'service-worker' },
    { message: 'GET /cart', thread: 'service-worker', fields: { status: 200 } },
  ]);
});
