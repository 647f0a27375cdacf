import { text } from 'node:stream/consumers';
import { configure, flush, getLogger } from 'stowlog';
import { otlpFormat, otlpSink } from 'stowlog/otlp';
import { remoteAppender } from 'stowlog/remote';
import { describe, expect, test } from 'vitest';
import { listen } from '../../support/listen.js';
import { readOtlp } from '../../support/otlp-schema.js';
import { recordLogs } from '../../support/record-logs.js';
import { wireBody, wireChunk, wireRecord } from '../../support/wire-samples.js';
import { startReceiver } from '../receiver/start-receiver.js';

/** A backend that gives the listed answers, each a status or `[status, body]`, and after them 200. */
async function startBackend(...answers) {
  const requests = [];
  const { origin } = await listen(async (request, response) => {
    requests.push({ headers: request.headers, body: await text(request) });
    const [status, body = '{}'] = [answers.shift() ?? 200].flat();
    response.writeHead(status, { location: '/login' }).end(body);
  });
  return { url: `${origin}/v1/logs`, requests, batches: () => requests.map(({ body }) => readOtlp(body)) };
}

const oneRejected = [200, '{"partialSuccess":{"rejectedLogRecords":"1","errorMessage":"too old"}}'];

describe('otlpFormat', () => {
  async function sendTwo(...answers) {
    const backend = await startBackend(...answers);
    const appender = remoteAppender({ url: backend.url, format: otlpFormat(), interval: 60_000 });
    configure({ context: { app: 'shop' }, appenders: [appender] });
    getLogger('cart').info('one');
    getLogger('cart').info('two');
    await flush();
    return { ...backend, counts: await flush() };
  }

  test.each([429, 502, 503, 504])('retries %i with the same ids', async (status) => {
    const { batches, counts, requests } = await sendTwo(status);
    const [first, second] = batches();
    expect(first).toMatchObject([{ body: 'one', resource: { 'service.name': 'shop' } }, { body: 'two' }]);
    expect(second).toEqual(first);
    expect(counts).toEqual({ delivered: 2, pending: 0, dropped: 0 });
    expect(requests[0].headers['content-type']).toBe('application/json');
  });

  test.each([
    [401, 2],
    [500, 2],
    [oneRejected, 1],
  ])('does not retry %j, and reports the drop', async (answer, dropped) => {
    const { batches, counts } = await sendTwo(answer);
    expect(counts).toEqual({ delivered: 2 - dropped, pending: 0, dropped });
    expect(batches()[1]).toMatchObject([
      { scope: 'stowlog', attributes: { dropped: { rejected: dropped } } },
    ]);
  });
});

describe('otlpSink', () => {
  async function forward(answers, options, records = [wireRecord(), wireRecord()]) {
    const { errors } = recordLogs();
    const backend = await startBackend(...answers);
    const { post } = startReceiver({
      sink: otlpSink({ url: backend.url, ...options }),
      clientIp: () => '192.0.2.1',
    });
    const { status } = await post(wireBody([wireChunk({ records })]), { 'user-agent': 'Browser/1' });
    return { ...backend, status, errors };
  }

  test('forwards with its own headers, and says who sent the records', async () => {
    const headers = async () => ({ 'x-key': 'secret', 'Content-Type': 'text/plain' });
    const { status, requests, batches, errors } = await forward([], { headers });
    expect([status, errors]).toEqual([200, []]);
    expect(requests[0].headers).toMatchObject({ 'x-key': 'secret', 'content-type': 'application/json' });
    expect(batches()[0][1].attributes).toMatchObject({
      'log.record.uid': 's:1',
      'client.address': '192.0.2.1',
      'user_agent.original': 'Browser/1',
    });
  });

  test.each([302, 401, 404, 429, 500, 503])('leaves records with their sender on %i', async (answer) => {
    const { status, requests, errors } = await forward([answer]);
    expect([status, requests.length]).toEqual([503, 1]);
    expect(errors.join()).toContain(`answered ${answer}`);
  });

  test.each([
    [[400, 400, 400], 'refused 2 of 2'],
    [[oneRejected], /refused 1 of 2.*too old/],
  ])('gives up what %j refuses, and tells the host', async (answers, message) => {
    const { status, errors } = await forward(answers);
    expect(status).toBe(200);
    expect(errors.join()).toMatch(message);
  });

  test('halves on 413, and gives up only a single record', async () => {
    const { status, batches, errors } = await forward([413, 413]);
    expect([status, ...batches().map(({ length }) => length)]).toEqual([200, 2, 1, 1]);
    expect(errors.join()).toContain('refused 1 of 2');
  });

  test('stamps only records past maxAge with their arrival', async () => {
    const [old, recent] = [Date.now() - 7_200_000, Date.now() - 60_000];
    const { batches } = await forward(
      [],
      { maxAge: 3_600_000 },
      [old, recent].map((time) => wireRecord({ time })),
    );
    const [[late, timely]] = batches();
    expect([late.timeUnixNano, late.attributes['stowlog.original_time']]).toEqual([
      late.observedTimeUnixNano,
      old,
    ]);
    expect([timely.timeUnixNano, timely.attributes['stowlog.original_time']]).toEqual([
      `${recent}000000`,
      undefined,
    ]);
  });

  test.each([
    ['url', { url: undefined }],
    ['url', { url: 'localhost:4318' }],
    ['url', { url: 'https://user:key@otlp.test/' }],
    ['headers', { headers: { 'x-key': undefined } }],
    ['maxAge', { maxAge: '1h' }],
  ])('names the wrong option %s', (name, options) => {
    expect(() => otlpSink({ url: 'https://otlp.test/', ...options })).toThrow(`option "${name}"`);
  });
});
