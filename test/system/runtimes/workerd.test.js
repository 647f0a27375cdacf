import { once } from 'node:events';
import { expect, test } from 'vitest';
import { startEndpoint } from '../../support/endpoint.js';
import { gate } from '../../support/gate.js';
import { listen } from '../../support/listen.js';
import { startWorkerd } from '../../support/workerd.js';

async function start(bindings, options) {
  const endpoint = await startEndpoint();
  const worker = await startWorkerd(
    "export { default } from './test/system/runtimes/programs/logging-worker.js'",
    {
      bindings: { LOG_URL: endpoint.url, LOG_TOKEN: 'secret', ...bindings },
      ...options,
    },
  );
  const get = async (path, headers) => (await fetch(worker.origin + path, { headers })).text();
  return { ...worker, endpoint, get };
}

const batches = ({ requests }) => requests.map(({ records }) => records.map(({ message }) => message));

test.each(['2024-01-01', '2026-04-01'])(
  'a record and secrets from module scope leave with the first request, at compatibility date %s',
  async (compatibilityDate) => {
    const before = Date.now();
    const { endpoint, get } = await start({ GREETING: 'loaded' }, { compatibilityDate });
    await get('/quiet');
    await expect.poll(endpoint.messages).toEqual(['loaded']);
    expect(endpoint.received[0].thread).toBe('edge');
    expect(endpoint.received[0].time).toBeGreaterThanOrEqual(before);
    expect(endpoint.requests[0].headers.authorization).toBe('Bearer secret');
  },
);

test('answers while the endpoint has not', async () => {
  const { endpoint, get } = await start();
  const { opened, open } = gate();
  endpoint.behave = () => opened;
  expect(await get('/log/one')).toBe('ok');
  await expect.poll(() => batches(endpoint)).toEqual([['one']]);
  open(200);
  await get('/log/two');
  // Had the response waited for the send to time out, the first record would come again.
  await expect.poll(() => batches(endpoint)).toEqual([['one'], ['two']]);
});

test('makes no subrequest for a quiet request, and one for a request and its waitUntil work', async () => {
  const { endpoint, get } = await start();
  await get('/quiet');
  await get('/background');
  await expect.poll(() => batches(endpoint)).toEqual([['handler', 'background']]);
});

test('work that never ends does not hold records back', async () => {
  const { endpoint, get } = await start();
  await get('/stuck');
  await expect.poll(endpoint.messages).toEqual(['handler']);
});

test('200 overlapping requests keep their context and lose nothing', async () => {
  // Without this flag workerd would quietly mend a promise that crosses requests.
  const compatibilityFlags = ['nodejs_als', 'no_handle_cross_request_promise_resolution'];
  const { endpoint, get, output } = await start({}, { compatibilityFlags });
  const names = Array.from({ length: 200 }, (_, index) => `${index + 1}`);
  const traceOf = (name) => ({ traceId: name.padStart(32, '0'), spanId: name.padStart(16, '0') });

  const answers = await Promise.all(
    names.map((name) =>
      get(`/overlap/${name}`, { traceparent: `00-${Object.values(traceOf(name)).join('-')}-01` }),
    ),
  );

  expect(new Set(answers)).toEqual(new Set(['ok']));
  await expect.poll(() => endpoint.unique().length).toBe(600);
  const requestIds = new Set();
  for (const name of names) {
    const records = endpoint.unique().filter(({ fields }) => fields.name === name);
    const { requestId } = records[0].fields;
    const fields = { name, requestId, method: 'GET', path: `/overlap/${name}`, ...traceOf(name) };
    expect(records).toMatchObject(['before', 'after', 'background'].map((message) => ({ message, fields })));
    requestIds.add(requestId);
  }
  expect(requestIds.size).toBe(200);
  expect(output()).toBe('');
});

test('logs an uncaught exception once, throws it on, and logs the request', async () => {
  const { endpoint, origin } = await start({ REQUESTS: true });
  const response = await fetch(`${origin}/throw?token=secret`);
  expect([response.status, await response.text()]).toEqual([500, expect.stringContaining('Out of stock')]);
  await expect.poll(endpoint.unique).toMatchObject([
    { level: 'error', error: { name: 'RangeError' }, fields: { path: '/throw' } },
    { message: 'GET /throw', fields: { status: 500, ms: expect.any(Number) } },
  ]);
});

test('passes a stream on as it comes', async () => {
  const { opened, open } = gate();
  const upstream = await listen((_request, response) => {
    response.write('first');
    opened.then(() => response.end('last'));
  });
  const { endpoint, origin } = await start({ UPSTREAM: upstream.origin });
  const response = await fetch(`${origin}/stream`, { headers: { 'accept-encoding': 'identity' } });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  expect([response.status, (await reader.read()).value]).toEqual([201, 'first']);
  open();
  expect((await reader.read()).value).toBe('last');
  await expect.poll(endpoint.messages).toEqual(['streamed']);
});

test('passes a WebSocket upgrade on', async () => {
  const { endpoint, miniflare, origin } = await start();
  const { webSocket } = await miniflare.dispatchFetch(`${origin}/socket`, {
    headers: { upgrade: 'websocket' },
  });
  webSocket.accept();
  const echo = once(webSocket, 'message');
  webSocket.send('hello');
  expect((await echo)[0].data).toBe('echo hello');
  await expect.poll(endpoint.messages).toEqual(['upgraded', 'hello']);
  webSocket.close();
});

test("the context's native members still work", async () => {
  const { get } = await start();
  expect(JSON.parse(await get('/context'))).toEqual(['ExecutionContext', {}]);
});

test('wraps scheduled and queue', async () => {
  const compatibilityFlags = ['nodejs_als', 'service_binding_extra_handlers'];
  const { endpoint, miniflare } = await start({}, { compatibilityFlags });
  const worker = await miniflare.getWorker();
  await worker.scheduled({ cron: '0 * * * *' });
  await worker.queue('orders', [{ id: '1', timestamp: new Date(), body: 'order', attempts: 1 }]);
  await expect.poll(endpoint.unique).toMatchObject([
    { message: 'tick', fields: { cron: '0 * * * *' } },
    { message: 'order', fields: { queue: 'orders' } },
  ]);
});

test('retries after the response', async () => {
  const { endpoint, get } = await start();
  endpoint.behave = () => (endpoint.requests.length > 1 ? 200 : 503);
  await get('/log/one');
  await expect.poll(endpoint.messages).toEqual(['one']);
});

test('leaves to a later request what it may not retry in time', async () => {
  const { endpoint, get } = await start();
  const pause = { status: 429, headers: { 'retry-after': '5' } };
  endpoint.behave = () => (endpoint.requests.length > 1 ? 200 : pause);
  await get('/log/early');
  await expect.poll(() => get('/quiet').then(endpoint.messages), { interval: 250 }).toEqual(['early']);
});

test('delivers before answering when there is no waitUntil', async () => {
  const { endpoint, get } = await start({ WITHOUT_CONTEXT: true });
  expect(await get('/log/one')).toBe('ok');
  await expect.poll(endpoint.messages).toEqual(['one']);
});
