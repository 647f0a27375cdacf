import { AsyncLocalStorage } from 'node:async_hooks';
import { Hono } from 'hono';
import { configure, getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { gate } from '../../support/gate.js';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('handler');
const request = (headers) => new Request('https://shop.test/cart?token=secret', { headers });
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

function executionContext() {
  const work = [];
  return { work, waitUntil: (promise) => void work.push(promise) };
}

function fieldsFor(headers) {
  const { records } = recordLogs();
  withLogging(() => log.info('Hello'))(request(headers));
  return records[0].fields;
}

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('passes on `this`, the arguments and the very response, and stays synchronous', () => {
  recordLogs();
  const response = new Response();
  const handler = vi.fn(() => response);
  const [self, sent, env] = [{}, request(), {}];
  expect(withLogging(handler).call(self, sent, env)).toBe(response);
  expect(handler.mock.contexts[0]).toBe(self);
  expect(handler.mock.calls[0][0]).toBe(sent);
  expect(handler.mock.calls[0][1]).toBe(env);
});

test("keeps a module's other members, and leaves the module as it was", async () => {
  const { records } = recordLogs();
  const module = Object.freeze({
    port: 80,
    fetch() {
      return new Response(this.port);
    },
  });
  const wrapped = withLogging(module, { requests: true });
  expect(Object.keys(wrapped)).toEqual(['port', 'fetch']);
  expect(await wrapped.fetch(request()).text()).toBe('80');
  module.fetch();
  expect(records).toMatchObject([{ message: 'GET /cart', level: 'info', fields: { status: 200 } }]);
});

test('wraps a Hono app, whose executionCtx is followed', async () => {
  const { records } = recordLogs({ contextStorage: new AsyncLocalStorage() });
  const app = new Hono().get('/cart', (c) => {
    c.executionCtx.waitUntil(Promise.reject(new Error('Late')));
    return c.text('ok');
  });
  const context = executionContext();
  await withLogging(app).fetch(request(), {}, context);
  await Promise.allSettled(context.work);
  expect(records).toMatchObject([{ message: 'Error: Late', fields: { path: '/cart' } }]);
  await expect(context.work[0]).rejects.toThrow('Late');
});

test('logs a failure once, with the request, and throws the very same on', async () => {
  const { records } = recordLogs();
  const failure = new Error('Out of stock');
  const fail = () => {
    throw failure;
  };
  expect(() => withLogging(fail)(request(), executionContext())).toThrow(failure);
  await expect(withLogging(async () => fail())(request())).rejects.toBe(failure);
  expect(records).toMatchObject(
    Array(2).fill({ kind: 'exception', fields: { method: 'GET', path: '/cart' } }),
  );
});

test('a failure that the handler both awaits and gives to waitUntil is logged once', async () => {
  const { records } = recordLogs();
  const context = executionContext();
  const handler = withLogging(async (_request, { waitUntil }) => {
    const saving = Promise.reject(new Error('Not saved'));
    waitUntil(saving);
    await saving;
  });
  await expect(handler(request(), context)).rejects.toThrow('Not saved');
  await Promise.allSettled(context.work);
  expect(records).toHaveLength(1);
});

test('a waitUntil that throws goes to onError, not to the caller', () => {
  const { errors } = recordLogs();
  const waitUntil = () => {
    throw new Error('Too late');
  };
  expect(withLogging(() => 'answer', { waitUntil })(request())).toBe('answer');
  expect(errors).toHaveLength(1);
});

test('outside an edge runtime with no waitUntil, requests share flushes and do not wait for them', async () => {
  await new Promise(setImmediate);
  const { opened, open } = gate();
  const flush = vi.fn(() => opened);
  configure({ appenders: [Object.assign(() => {}, { flush })] });
  const handler = withLogging(async () => 'answer');
  for (let count = 0; count < 50; count++) expect(await handler(request())).toBe('answer');
  await new Promise(setImmediate);
  expect(flush).toHaveBeenCalledTimes(1);
  open();
  await new Promise(setImmediate);
  expect(flush).toHaveBeenCalledTimes(2);
});

const digested = (digest) => Object.assign(new Error('Next.js'), { digest });

test.each([
  ['redirect()', digested('NEXT_REDIRECT;replace;/cart;a=404;307;'), [307]],
  ['notFound()', digested('NEXT_HTTP_ERROR_FALLBACK;404'), [404]],
  ['a thrown Response', new Response(null, { status: 403 }), [403]],
  ['a bail-out of prerendering', digested('DYNAMIC_SERVER_USAGE'), []],
  ['a failure with a digest', digested('1234567'), [undefined, 500]],
])('%s gives records with the statuses %#', async (_, thrown, statuses) => {
  const { records } = recordLogs();
  await expect(withLogging(() => Promise.reject(thrown), { requests: true })(request())).rejects.toBe(thrown);
  expect(records.map(({ fields }) => fields.status)).toEqual(statuses);
});

describe('the fields of a request', () => {
  const ids = { traceId: '4bf92f3577b34da6a3ce929d0e0e4736', spanId: '00f067aa0ba902b7' };
  const both = `${ids.traceId}-${ids.spanId}`;
  const usual = { requestId: expect.stringMatching(/^[\da-f-]{36}$/), method: 'GET', path: '/cart' };

  test.each([`00-${both}-01`, `01-${both}-00-more`])('take ids from %s', (traceparent) => {
    expect(fieldsFor({ traceparent })).toEqual({ ...usual, ...ids });
  });

  test.each([
    `ff-${both}-01`,
    `00-${both}-01-more`,
    `00-${both}`,
    `00-${both.toUpperCase()}-01`,
    `00-${'0'.repeat(32)}-${ids.spanId}-01`,
    `00-${ids.traceId}-${'0'.repeat(16)}-01`,
  ])('ignore %s', (traceparent) => {
    expect(fieldsFor({ traceparent })).toEqual(usual);
  });

  test("prefer the platform's id, and refuse an odd one", () => {
    expect(fieldsFor({ 'cf-ray': '8f1-FRA', 'x-request-id': 'mine' }).requestId).toBe('8f1-FRA');
    expect(fieldsFor({ 'x-request-id': 'mine' }).requestId).toBe('mine');
    expect(fieldsFor({ 'x-request-id': '<b>' })).toEqual(usual);
  });
});

describe('on a clock that the test moves', () => {
  /** Handles one request and lets 28 s pass. Resolves to what was sent when, and how many timers are left. */
  async function handle(handler, answer = async () => new Response()) {
    vi.useFakeTimers({ now: 0 });
    vi.stubGlobal('EdgeRuntime', 'test');
    const sends = [];
    const fetch = (_url, { body }) => {
      const messages = JSON.parse(body).chunks.flatMap(({ records }) =>
        records.map(({ message }) => message),
      );
      sends.push(`${Date.now()}: ${messages}`);
      return answer();
    };
    configure({ appenders: [remoteAppender({ url: 'https://logs.test/', fetch })] });
    const context = executionContext();
    withLogging(handler)(request(), context);
    await vi.advanceTimersByTimeAsync(28_000);
    return { sends, timers: vi.getTimerCount() };
  }

  test('waitUntil inside waitUntil shares the one subrequest', async () => {
    const { sends, timers } = await handle((_request, { waitUntil }) => {
      log.info('handler');
      waitUntil(pause(100).then(() => waitUntil(pause(100).then(() => log.info('inner')))));
    });
    expect({ sends, timers }).toEqual({ sends: ['200: handler,inner'], timers: 0 });
  });

  test('slow work sends on its own', async () => {
    const { sends } = await handle((_request, { waitUntil }) => {
      log.info('handler');
      waitUntil(pause(20_000).then(() => log.info('slow')));
    });
    expect(sends).toEqual(['1000: handler', '20000: slow']);
  });

  test('work that is added after delivery is delivered too', async () => {
    const { sends } = await handle((_request, { waitUntil }) => {
      setTimeout(() => waitUntil(pause(100).then(() => log.info('late'))), 500);
    });
    expect(sends).toEqual(['600: late']);
  });

  test('what could not be sent leaves with a later request', async () => {
    const answer = async () => new Response(null, { status: Date.now() < 28_000 ? 503 : 200 });
    const { sends } = await handle(() => log.info('early'), answer);
    withLogging(() => {})(request(), executionContext());
    await vi.advanceTimersByTimeAsync(28_000);
    expect(sends.slice(-2)).toEqual(['4250: early', '28000: early']);
  });

  test.each([
    ['fails', async () => new Response(null, { status: 503 }), [0, 250, 1250, 4250]],
    ['hangs', () => new Promise(() => {}), [0, 4250]],
    [
      'asks for a pause',
      async () => new Response(null, { status: 429, headers: { 'retry-after': '60' } }),
      [0],
    ],
  ])('gives up in time on an endpoint that %s', async (_name, answer, times) => {
    const outcome = await handle(() => log.info('one'), answer);
    expect(outcome).toEqual({ sends: times.map((time) => `${time}: one`), timers: 0 });
  });
});

test.each([
  ['needs a function', undefined],
  ['needs a function', { fetsh() {} }],
  ['option "request"', () => {}, { request: true }],
  ['option "waitUntil"', () => {}, { waitUntil: {} }],
])('throws at set-up: %s', (message, ...args) => {
  expect(() => withLogging(...args)).toThrow(message);
});
