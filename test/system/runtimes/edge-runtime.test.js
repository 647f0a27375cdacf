import { EdgeRuntime } from 'edge-runtime';
import { expect, test } from 'vitest';
import { bundle } from '../../support/bundle.js';
import { startEndpoint } from '../../support/endpoint.js';
import { gate } from '../../support/gate.js';
import { wireBody } from '../../support/wire-samples.js';

const start = async (program) => new EdgeRuntime({ initialCode: await bundle(program, { format: 'iife' }) });

const logging = (url) => `
  import { configure, getLogger } from 'stowlog';
  import { withLogging } from 'stowlog/edge';
  import { remoteAppender } from 'stowlog/remote';
  configure({ appenders: [remoteAppender({ url: '${url}', compress: true })] });
  const log = getLogger('middleware');`;

test("records leave through the event's waitUntil, after the response", async () => {
  const endpoint = await startEndpoint();
  const { opened, open } = gate();
  endpoint.behave = () => opened;
  const runtime = await start(`${logging(endpoint.url)}
    log.info('loaded');
    const handler = withLogging((request, event) => {
      log.info('handler');
      event.waitUntil(new Promise((resolve) => setTimeout(resolve, 10)).then(() => log.info('background')));
      return new Response('ok', { status: 202 });
    }, { requests: true });
    addEventListener('fetch', (event) => event.respondWith(handler(event.request, event)));`);

  const response = await runtime.dispatchFetch('https://shop.test/cart', {
    headers: { 'x-vercel-id': 'fra1::abc' },
  });

  expect([await response.text(), endpoint.received]).toEqual(['ok', []]);
  open(200);
  await response.waitUntil();
  await expect
    .poll(endpoint.unique)
    .toMatchObject([
      { message: 'loaded', thread: 'edge' },
      { message: 'handler', fields: { requestId: 'fra1::abc' } },
      { message: 'GET /cart', fields: { status: 202 } },
      { message: 'background' },
    ]);
});

test('takes waitUntil from the option, and logs what the handler throws', async () => {
  const endpoint = await startEndpoint();
  const runtime = await start(`${logging(endpoint.url)}
    let current;
    const fail = async () => { throw new Error('Out of stock'); };
    const handler = withLogging(fail, { waitUntil: (work) => current.waitUntil(work) });
    addEventListener('fetch', (event) => {
      current = event;
      event.respondWith(handler(event.request).catch((error) => new Response(error.message)));
    });`);
  const response = await runtime.dispatchFetch('https://shop.test/');
  expect(await response.text()).toBe('Out of stock');
  await response.waitUntil();
  expect(endpoint.messages()).toEqual(['Error: Out of stock']);
});

test('the receiver runs, and offers no gzip that it could not read', async () => {
  const runtime = await start(`
    import { createReceiver } from 'stowlog/receiver';
    const receiver = createReceiver({ sink() {} });
    addEventListener('fetch', (event) => event.respondWith(receiver(event.request)));`);
  const response = await runtime.dispatchFetch('https://logs.test/', { method: 'POST', body: wireBody() });
  expect(await response.json()).toEqual({ stored: 1, duplicates: 0, rejected: 0 });
  expect(response.headers.get('accept-encoding')).toBe('identity');
});
