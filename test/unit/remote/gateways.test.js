import { gunzipSync } from 'node:zlib';
import { flush, getLogger } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, test, vi } from 'vitest';
import { startReceivingServer } from '../../support/receiving-server.js';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => vi.unstubAllGlobals());

const isZipped = ({ body }) => typeof body !== 'string';

/** Logs and flushes four records that are each worth zipping, and expects them all. Returns their encodings. */
async function deliverThrough(options) {
  const server = await startReceivingServer({
    authorize: ({ headers }) => headers.get('authorization') === 'key',
  });
  const appender = remoteAppender({ url: server.url, headers: { authorization: 'key' }, ...options });
  const { errors } = recordLogs({ appenders: [appender] });
  for (const [index, message] of [...'abcd'].entries()) {
    getLogger('app').info(message, { padding: 'é'.repeat(3000) });
    expect(await flush()).toEqual({ delivered: index + 1, pending: 0, dropped: 0 });
  }
  expect([server.messages(), errors]).toEqual([[...'abcd'], []]);
  return server.requests.map((headers) => headers['content-encoding'] ?? 'plain').join(' ');
}

test('with nothing in the way, gzip starts with the second request', async () => {
  expect(await deliverThrough()).toBe('plain gzip gzip gzip');
});

test.each([
  ['is missing', undefined],
  [
    'only throws',
    class {
      constructor() {
        throw new Error('Not supported');
      }
    },
  ],
])('a CompressionStream that %s costs no record', async (_, stub) => {
  vi.stubGlobal('CompressionStream', stub);
  expect(await deliverThrough({ compress: true })).toBe('plain plain plain plain');
});

test.each([
  ['spreads them', (init) => ({ ...init, headers: { ...init.headers, x: '1' } })],
  ['lists them', (init) => ({ ...init, headers: Object.entries(init.headers) })],
  ['carries them as JSON', (init) => ({ ...init, headers: JSON.parse(JSON.stringify(init.headers)) })],
  ['takes them for a Headers', (init) => init.headers.set('x', init.headers.get('authorization')) ?? init],
])('headers pass a wrapper that %s', async (_, change) => {
  const real = fetch;
  vi.stubGlobal('fetch', (url, init) => real(url, change(init)));
  expect(await deliverThrough()).toBe('plain gzip gzip gzip');
});

test.each([
  ['decodes it', (body) => Buffer.from(body).toString()],
  ['stringifies it', String],
])('behind a bridge that %s, a body is resent plain, and gzip ends', async (_, toText) => {
  const bridge = (url, init) => fetch(url, { ...init, body: toText(init.body) });
  expect(await deliverThrough({ fetch: bridge })).toBe('plain gzip plain plain plain');
});

test.each([
  ['throws', () => Promise.reject(new TypeError('Only text'))],
  ...[400, 403, 415, 500, 502].map((status) => [
    `answers ${status}`,
    async () => new Response(null, { status }),
  ]),
])('so it is when a gateway %s for gzip, even with compress: true', async (_, refuse) => {
  const refusal = vi.fn(refuse);
  const gateway = (url, init) => (isZipped(init) ? refusal() : fetch(url, init));
  expect(await deliverThrough({ fetch: gateway, compress: true })).toBe('plain plain plain plain');
  expect(refusal).toHaveBeenCalledTimes(1);
});

test('the receiver reads a body that a gateway inflated, and one whose header it dropped', async () => {
  const inflating = (url, init) =>
    fetch(url, { ...init, body: isZipped(init) ? gunzipSync(init.body) : init.body });
  expect(await deliverThrough({ fetch: inflating })).toBe('plain gzip gzip gzip');
  const stripping = (url, init) => fetch(url, { ...init, headers: { authorization: 'key' } });
  expect(await deliverThrough({ fetch: stripping })).toBe('plain plain plain plain');
});

test('an outage does not end gzip', async () => {
  const server = await startReceivingServer();
  let isDown = true;
  const gateway = async (url, init) => (isDown ? new Response(null, { status: 502 }) : fetch(url, init));
  recordLogs({ appenders: [remoteAppender({ url: server.url, fetch: gateway, compress: true })] });
  for (const message of 'abc') {
    getLogger('app').info(message);
    await flush();
    isDown = false;
  }
  expect(server.messages()).toEqual([...'abc']);
  expect(server.requests.at(-1)['content-encoding']).toBe('gzip');
});

test('an answer counts although a wrapper has read its body', async () => {
  const reading = (url, init) =>
    fetch(url, init).then(async (response) => (await response.text()) && response);
  expect(await deliverThrough({ fetch: reading })).toBe('plain gzip gzip gzip');
});

test('a polyfilled Response, which has no stream, sends plain text', async () => {
  const server = await startReceivingServer();
  const Real = Response;
  vi.stubGlobal(
    'Response',
    class extends Real {
      body = undefined;
    },
  );
  recordLogs({ appenders: [remoteAppender({ url: server.url, compress: true })] });
  getLogger('app').info('a');
  await flush();
  expect([server.messages(), server.requests.length]).toEqual([['a'], 1]);
});
