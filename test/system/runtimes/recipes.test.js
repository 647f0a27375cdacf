import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../../support/bundle.js';
import { launchChromium } from '../../support/chromium.js';
import { recordsOf, startEndpoint } from '../../support/endpoint.js';
import { startWorkerd } from '../../support/workerd.js';

const APPS = './test/apps';

async function start(program, options) {
  const endpoint = await startEndpoint();
  const worker = await startWorkerd(program, {
    bindings: { LOG_URL: endpoint.url, LOG_TOKEN: 'secret' },
    ...options,
  });
  return { ...worker, endpoint, get: async (path) => (await fetch(worker.origin + path)).text() };
}

test('a Workers module', async () => {
  const { endpoint, get } = await start(`export { default } from '${APPS}/workers/worker.js'`);
  expect(await get('/order')).toBe('ok');
  await expect.poll(endpoint.unique).toMatchObject([{ message: 'Ordered', fields: { path: '/order' } }]);
});

test('a WorkerEntrypoint, through fetch and through RPC', async () => {
  const { endpoint, get } = await start(
    `export { default as Stock } from '${APPS}/workers/entrypoint.js';
     export default {
       fetch: async (request, { STOCK }) =>
         request.url.endsWith('/rpc') ? Response.json(await STOCK.reserve('B2')) : STOCK.fetch(request),
     };`,
    { name: 'shop', serviceBindings: { STOCK: { name: 'shop', entrypoint: 'Stock' } } },
  );
  expect([await get('/order'), await get('/rpc')]).toEqual(['{"sku":"A1"}', '{"sku":"B2"}']);
  await expect
    .poll(() => endpoint.unique().map(({ fields }) => fields))
    .toEqual([
      { requestId: expect.any(String), method: 'GET', path: '/order', sku: 'A1' },
      { requestId: expect.any(String), sku: 'B2' },
    ]);
});

test('a class keeps its private members, and its failures and waitUntil work are followed', async () => {
  const { endpoint, get } = await start(`
    import { WorkerEntrypoint } from 'cloudflare:workers';
    import { getLogger } from 'stowlog';
    import { withLogging } from 'stowlog/edge';
    import '${APPS}/workers/logging.js';
    class Base extends WorkerEntrypoint {
      #text = 'late';
      fetch(request) {
        if (request.url.endsWith('/fail')) throw new Error('Out of stock');
        this.ctx.waitUntil(scheduler.wait(50).then(() => getLogger('a').info(this.#text)));
        return new Response(this.env.LOG_TOKEN);
      }
    }
    export default withLogging(class extends Base {}, { requests: true });`);
  expect(await get('/ok')).toBe('secret');
  await expect.poll(endpoint.messages).toEqual(['GET /ok', 'late']);
  await get('/fail');
  await expect.poll(endpoint.messages).toEqual(['GET /ok', 'late', 'Error: Out of stock', 'GET /fail']);
});

test('every call of a Durable Object is an invocation, overlapping ones too', async () => {
  const { endpoint, get } = await start(
    `import { DurableObject } from 'cloudflare:workers';
     import { getLogger } from 'stowlog';
     import { withLogging } from 'stowlog/edge';
     import '${APPS}/workers/logging.js';
     export const Cart = withLogging(class extends DurableObject {
       async add(item) {
         await scheduler.wait(20);
         this.check(item);
         await this.ctx.storage.put('last', item);
       }
       check({ queue }) {
         getLogger('cart').info(queue);
         if (queue === 'c') throw new Error('Out of stock');
       }
     });
     export default {
       async fetch(_, { CART }) {
         const cart = CART.get(CART.idFromName('ann'));
         await Promise.all([cart.add({ queue: 'a' }), cart.add({ queue: 'b' })]);
         return new Response(await cart.add({ queue: 'c' }).catch(String));
       },
     };`,
    { durableObjects: { CART: 'Cart' } },
  );
  expect(await get('/')).toBe('Error: Out of stock');
  await expect.poll(() => endpoint.messages().sort()).toEqual(['Error: Out of stock', 'a', 'b', 'c']);
  const fields = endpoint.unique().map((record) => record.fields);
  expect(new Set(fields.map(({ requestId }) => requestId)).size).toBe(3);
  expect(new Set(fields.flatMap(Object.keys))).toEqual(new Set(['requestId']));
});

test("a Pages function, given a context of Pages' shape", async () => {
  const { endpoint, get } = await start(`
    import { onRequest } from '${APPS}/workers/pages.js';
    export default {
      fetch: (request, env, ctx) =>
        onRequest({ request, env, data: {}, waitUntil: ctx.waitUntil.bind(ctx), next: async () => new Response('ok') }),
    };`);
  expect(await get('/cart?token=1')).toBe('ok');
  await expect.poll(endpoint.unique).toMatchObject([{ message: 'GET /cart', fields: { status: 200 } }]);
});

const LOGGING_WORKER = `
  import { getLogger } from 'stowlog';
  import { withLogging } from 'stowlog/edge';
  export default withLogging({ fetch: () => getLogger('app').info('Bound') ?? new Response() });`;

test('a service binding', async () => {
  const received = [];
  const LOGS = async (request) => received.push(...recordsOf(await request.json())) && new Response();
  const { get } = await start(`import '${APPS}/workers/binding.js'; ${LOGGING_WORKER}`, {
    serviceBindings: { LOGS },
  });
  await get('/');
  await expect.poll(() => received).toMatchObject([{ message: 'Bound' }]);
});

test("a binding's fetch that is passed unbound is reported", async () => {
  const { get, output } = await start(
    `import { env } from 'cloudflare:workers';
     import { configure } from 'stowlog';
     import { remoteAppender } from 'stowlog/remote';
     configure({ appenders: [remoteAppender({ url: 'https://logs/', fetch: env.LOGS.fetch })] });
     ${LOGGING_WORKER}`,
    { serviceBindings: { LOGS: () => new Response() } },
  );
  await get('/');
  await expect
    .poll(output)
    .toMatch(/cannot deliver to https:\/\/logs\/: .*Illegal invocation.*the fetch option/s);
});

test('more records than a chunk holds can be logged at module scope', async () => {
  const { endpoint, get } = await start(`import '${APPS}/workers/logging.js'; ${LOGGING_WORKER}
    for (let index = 0; index < 150; index++) getLogger('app').info(index);`);
  await get('/');
  await expect.poll(endpoint.unique).toHaveLength(151);
});

async function openPage(html, scripts) {
  const files = { '/': html };
  for (const [path, program] of Object.entries(scripts))
    files[path] = await bundle(program, { format: 'iife' });
  const endpoint = await startEndpoint(files);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(endpoint.origin);
  return { endpoint, page };
}

test('a service worker', async () => {
  const { endpoint, page } = await openPage('', {
    '/worker.js': `import '${APPS}/workers/service-worker.js'`,
  });
  await page.evaluate(() =>
    navigator.serviceWorker
      .register('/worker.js')
      .then(() => navigator.serviceWorker.ready)
      .then(() => {}),
  );
  await page.goto(`${endpoint.origin}/cart`);
  await expect.poll(endpoint.messages).toContain('GET /cart');
});

test("a widget, with its own copy of the package, gets none of its host's records", async () => {
  const { endpoint } = await openPage(
    '<script src="/host.js"></script><script src="/widget.js"></script><script>signIn()</script>',
    {
      '/host.js': `import '${APPS}/logging.js'; import { getLogger } from 'stowlog';
        globalThis.signIn = () => getLogger('shop').info('Signed in', { password: 'abc' });`,
      '/widget.js': `import '${APPS}/widget.js'`,
    },
  );
  const posted = () =>
    endpoint.requests
      .map(({ path, records }) => [path, ...records.map((each) => each.fields ?? each.context)])
      .sort();
  await expect.poll(posted).toEqual([
    ['/logs', { password: '[Redacted]' }],
    ['/logs/chat', { app: 'chat' }],
  ]);
});
