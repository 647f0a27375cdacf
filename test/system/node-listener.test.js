import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { connect, createServer } from 'node:http2';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { Hono } from 'hono';
import { toNodeListener } from 'stowlog/node';
import { createReceiver } from 'stowlog/receiver';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../support/listen.js';
import { recordLogs } from '../support/record-logs.js';
import { wireBody, wireChunk } from '../support/wire-samples.js';

const inExpress =
  (...middleware) =>
  (receiver) =>
    express().use('/logs', ...middleware, toNodeListener(receiver));

const mounts = {
  'node:http': toNodeListener,
  Hono: (receiver) => toNodeListener(new Hono().all('/logs', (c) => receiver(c.req.raw)).fetch),
  Express: inExpress(),
  'Express behind json()': inExpress(express.json()),
  'Express behind raw()': inExpress(express.raw({ type: '*/*' })),
  'Express behind text()': inExpress(express.text({ type: '*/*' })),
  'Express behind a parser of other types': inExpress(express.urlencoded()),
};

async function start(mount, options) {
  const stored = [];
  const { origin } = await listen(
    mount(createReceiver({ sink: (records) => stored.push(...records), ...options })),
  );
  const post = (body, headers) =>
    fetch(`${origin}/logs`, {
      method: 'POST',
      body,
      headers: { 'content-type': 'application/json', ...headers },
    });
  return { origin, stored, post };
}

/** Node's own client, which sends what `fetch` would not. */
async function rawRequest(origin, options, body) {
  const outgoing = request(origin, options).end(body);
  const [response] = await once(outgoing, 'response');
  return { status: response.statusCode, body: await text(response), reused: outgoing.reusedSocket };
}

describe.each(Object.entries(mounts))('in %s', (_name, mount) => {
  test("stores plain and gzip bodies with the socket's address, whatever headers claim", async () => {
    const { post, stored, origin } = await start(mount);
    await post(wireBody(), { origin, 'x-forwarded-for': '192.0.2.1', forwarded: 'for=192.0.2.1' });
    const response = await post(gzipSync(wireBody([wireChunk({ count: 2 })])), {
      'content-encoding': 'gzip',
    });
    expect(await response.json()).toEqual({ stored: 1, duplicates: 1, rejected: 0 });
    expect(stored.map(({ id, client }) => `${id} ${client.ip}`)).toEqual(['s:0 127.0.0.1', 's:1 127.0.0.1']);
  });

  test('passes refusals on', async () => {
    const { post, origin } = await start(mount, { maxBodyBytes: 1000 });
    expect((await post(wireBody([wireChunk({ count: 50 })]))).status).toBe(413);
    expect((await post(wireBody(), { origin: 'https://other.test' })).status).toBe(403);
    expect((await fetch(`${origin}/logs`)).headers.get('allow')).toBe('POST, OPTIONS');
  });
});

test('clientIp gets the request and the address of the socket', async () => {
  const clientIp = ({ headers }, socket) => `${headers.get('x-real-ip')} via ${socket}`;
  const { post, stored } = await start(toNodeListener, { clientIp });
  await post(wireBody(), { 'x-real-ip': '192.0.2.1' });
  expect(stored[0].client.ip).toBe('192.0.2.1 via 127.0.0.1');
});

test.each([{}, { 'transfer-encoding': 'chunked' }])(
  'keeps the connection usable after a 413: %j',
  async (headers) => {
    const { origin } = await start(toNodeListener);
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const freed = once(agent, 'free');
    expect(await rawRequest(origin, { method: 'POST', agent, headers }, ' '.repeat(20e6))).toMatchObject({
      status: 413,
    });
    await freed;
    expect(await rawRequest(origin, { method: 'POST', agent }, wireBody())).toMatchObject({
      status: 200,
      reused: true,
    });
  },
);

test('answers 400 to what a Request cannot express', async () => {
  const { origin, post } = await start(inExpress(express.json()));
  expect((await rawRequest(`${origin}/logs`, { headers: { host: 'not a host' } })).status).toBe(400);
  expect((await rawRequest(`${origin}/logs`, { method: 'TRACE' })).status).toBe(400);
  expect((await post('['.repeat(40_000) + ']'.repeat(40_000))).status).toBe(400);
});

test('keeps a path that starts with two slashes out of the host', async () => {
  const { origin } = await listen(toNodeListener(({ url }) => new Response(url)));
  expect((await rawRequest(origin, { path: '//other.test/a?b' })).body).toBe(`${origin}//other.test/a?b`);
});

test('stores nothing of an upload that breaks off', async () => {
  const statuses = [];
  const sink = vi.fn();
  const receiver = createReceiver({ sink });
  const { origin, server } = await listen(
    toNodeListener(async (request) => {
      const response = await receiver(request);
      statuses.push(response.status);
      return response;
    }),
  );
  const outgoing = request(origin, { method: 'POST' }).on('error', () => {});
  outgoing.write(wireBody());
  await once(server, 'request');
  outgoing.destroy();
  await expect.poll(() => statuses).toEqual([400]);
  expect(sink).not.toHaveBeenCalled();
});

test('answers 500, so that the sender retries, when middleware has used up the body', async () => {
  const { errors } = recordLogs();
  const { post } = await start(inExpress((incoming, _outgoing, next) => incoming.resume().on('end', next)));
  expect((await post(wireBody())).status).toBe(500);
  expect(errors.join()).toContain('middleware');
});

test('streams an answer, and tells the handler when the reader leaves', async () => {
  const { errors } = recordLogs();
  const seen = new Set();
  let events;
  const { origin } = await listen(
    toNodeListener(({ signal }) => {
      signal.addEventListener('abort', () => seen.add('abort'));
      const body = new ReadableStream({
        start(controller) {
          events = controller;
        },
        cancel: () => void seen.add('cancel'),
      });
      const headers = [
        ['content-type', 'text/event-stream'],
        ['set-cookie', 'a=1'],
        ['set-cookie', 'b=2'],
      ];
      return new Response(body, { headers });
    }),
  );
  const response = await fetch(origin);
  expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
  events.enqueue(Buffer.from('data: 1\n\n'));
  const reader = response.body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toBe('data: 1\n\n');
  await reader.cancel();
  await expect.poll(() => seen).toEqual(new Set(['abort', 'cancel']));
  expect(errors).toEqual([]);
});

test('the receiver works under node:http2, and knows its own origin and the sender', async () => {
  const stored = [];
  const server = createServer(toNodeListener(createReceiver({ sink: (records) => stored.push(...records) })));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const session = connect(origin);
  onTestFinished(() => session.destroy() ?? server.close());
  async function send(method, body) {
    const stream = session.request({ ':method': method, ':path': '/logs', origin }).end(body);
    const [headers] = await once(stream, 'response');
    return [headers[':status'], await text(stream)];
  }
  expect(await send('POST', gzipSync(wireBody()))).toEqual([200, '{"stored":1,"duplicates":0,"rejected":0}']);
  expect([await send('OPTIONS'), (await send('POST', 'x'.repeat(2e6)))[0]]).toEqual([[204, ''], 413]);
  expect(stored).toMatchObject([{ client: { ip: '127.0.0.1', origin } }]);
});
