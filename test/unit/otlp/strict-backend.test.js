import { buffer } from 'node:stream/consumers';
import { flush, getLogger } from 'stowlog';
import { otlpFormat, otlpSink } from 'stowlog/otlp';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { listen } from '../../support/listen.js';
import { readOtlp } from '../../support/otlp-schema.js';
import { startReceivingServer } from '../../support/receiving-server.js';
import { recordLogs } from '../../support/record-logs.js';
import { wireBody, wireChunk } from '../../support/wire-samples.js';
import { startReceiver } from '../receiver/start-receiver.js';

afterEach(() => vi.useRealTimers());

const log = getLogger('app');

/** Refuses a whole request with 400: past 1 MiB as a Collector does, or over one name or record as Loki does. */
async function startBackend() {
  const backend = { stored: [], sizes: [] };
  const { origin } = await listen(async (request, response) => {
    const body = await buffer(request);
    backend.sizes.push(body.length);
    const records = body.length > 2 ** 20 ? undefined : readOtlp(`${body}`);
    const isGood = ({ body, attributes }) =>
      body !== 'bad' && Object.keys(attributes).every((name) => /[a-z\d]/i.test(name));
    const isTaken = records?.every(isGood);
    if (isTaken) backend.stored.push(...records.filter(({ scope }) => scope === 'app'));
    response.writeHead(isTaken ? 200 : 400).end('{}');
  });
  return Object.assign(backend, { url: `${origin}/v1/logs` });
}

const routes = {
  otlpFormat: async (url) => ({ url, format: otlpFormat() }),
  otlpSink: async (url) => ({ url: (await startReceivingServer({ sink: otlpSink({ url }) })).url }),
};

describe.each(Object.keys(routes))('through %s', (route) => {
  async function deliver(logAll, context) {
    const backend = await startBackend();
    const { errors } = recordLogs({ context, appenders: [remoteAppender(await routes[route](backend.url))] });
    logAll();
    const { dropped, pending } = await flush();
    const refused = dropped + Number(/refused (\d+)/.exec(errors[0])?.[1] ?? 0);
    return { ...backend, refused, pending, errors };
  }

  test('names with no ASCII letter or digit are taken, and stay apart', async () => {
    const crowded = Object.fromEntries(Array.from({ length: 101 }, (_, index) => [`k${index}`, 1]));
    const { stored, sizes } = await deliver(
      () => log.info({ 用户: 'ann', 名称: 'cart', '': 0 }) ?? log.info(crowded),
    );
    expect(stored[0].attributes).toMatchObject({
      'u7528u6237.用户': 'ann',
      'u540du79f0.名称': 'cart',
      'u.': 0,
    });
    expect([stored[1].attributes['u2026.…'], sizes.length]).toEqual(['…(1 more)', 1]);
  });

  test('bad records do not sink the rest', async () => {
    const bad = [0, 77, 78, 299];
    const { stored, refused, pending, errors } = await deliver(() => {
      for (let index = 0; index < 300; index++) log.info(bad.includes(index) ? 'bad' : index);
    });
    expect([stored.length, refused, pending]).toEqual([296, 4, 0]);
    expect(errors.join()).not.toContain('cannot deliver');
  });

  test('a batch of nothing but bad records costs a bounded number of requests', async () => {
    const { sizes, refused } = await deliver(() => {
      for (let index = 0; index < 1000; index++) log.info('bad');
    });
    expect(refused).toBe(1000);
    expect(sizes.length).toBeLessThan(80);
  });

  test('no body is past 1 MiB, however much a context swells it', async () => {
    const logAll = () => {
      for (let index = 0; index < 2000; index++) log.info(index);
    };
    const { stored, sizes } = await deliver(logAll, { flags: 'é'.repeat(500) });
    expect(stored).toHaveLength(2000);
    expect(Math.max(...sizes)).toBeLessThan(2 ** 20);
  });
});

test('otlpSink waits out a Retry-After, and asks senders to', async () => {
  recordLogs();
  vi.useFakeTimers({ toFake: ['Date'] });
  let requests = 0;
  const { origin } = await listen((_, response) =>
    response.writeHead(requests++ ? 200 : 429, { 'retry-after': '90' }).end(),
  );
  const { post } = startReceiver({ sink: otlpSink({ url: origin }) });
  const answers = [];
  for (const laterMs of [0, 30_000, 60_000]) {
    vi.advanceTimersByTime(laterMs);
    const { status, headers } = await post(wireBody([wireChunk()]));
    answers.push([status, headers.get('retry-after'), requests]);
  }
  expect(answers).toEqual([
    [503, '90', 1],
    [503, '60', 1],
    [200, null, 2],
  ]);
});

test('records that every part of a batch calls rejected all count as dropped', async () => {
  const fetch = async (_, { body }) =>
    Response.json({ partialSuccess: { rejectedLogRecords: readOtlp(body).length } });
  const appender = remoteAppender({ url: 'http://127.0.0.1/', format: otlpFormat(), fetch });
  recordLogs({ context: { flags: 'x'.repeat(2000) }, appenders: [appender] });
  for (let index = 0; index < 800; index++) log.info(index);
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 800 });
});
