import { createHash } from 'node:crypto';
import { getLogger } from 'stowlog';
import { watchLevels } from 'stowlog/config';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../support/listen.js';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('shop.Cart');
const isDebugOn = () => log.wouldLog('debug');

/** Serves `state.body` with an ETag, and watches it. */
async function watch(body, options) {
  const { errors, records } = recordLogs({ level: 'info' });
  const state = { body, status: 200, requests: [], errors, records };
  const { origin } = await listen((request, response) => {
    if (!state.status) return request.socket.destroy();
    const etag = `"${createHash('sha1').update(state.body).digest('hex')}"`;
    const status = state.status === 200 && request.headers['if-none-match'] === etag ? 304 : state.status;
    state.requests.push({ url: request.url, status, headers: request.headers });
    response.writeHead(status, { etag }).end(state.body);
  });
  state.stop = watchLevels({ url: `${origin}/levels?app=shop`, interval: 10, ...options });
  onTestFinished(state.stop);
  return state;
}

/** Watches on a fake clock. Each poll waits in `polls` for the test to answer it. */
function watchOnFakeClock(options) {
  const { errors } = recordLogs({ level: 'info' });
  vi.useFakeTimers();
  const polls = [];
  const fetch = (url, { signal }) =>
    new Promise((resolve) => polls.push({ url, signal, answer: (rules) => resolve(Response.json(rules)) }));
  const stop = watchLevels({ url: '/levels', fetch, ...options });
  onTestFinished(() => {
    stop();
    vi.useRealTimers();
  });
  return { polls, stop, errors };
}

test('follows JSON and both dialects, and asks with the ETag', async () => {
  const server = await watch('{"levels":{"shop":"debug"},"trace":true}');
  await expect.poll(() => server.requests.at(-1)?.status).toBe(304);
  expect([isDebugOn(), log.isTracing()]).toEqual([true, true]);

  server.body = '{}';
  await expect.poll(isDebugOn).toBe(false);
  expect(log.isTracing()).toBe(false);
  server.body = 'shop.Cart = 5';
  await expect.poll(isDebugOn).toBe(true);
  server.body = 'log4j.rootLogger=ERROR, out';
  await expect.poll(() => log.wouldLog('warn')).toBe(false);
  expect(server.errors).toEqual([]);
});

test.for([
  '{"level":"debug","appenders":[],"context":{"a":1}}',
  'simplelog.defaultLevel=debug\nsimplelog.logFile=x.log\nsimplelog.format.debug=x',
])('takes nothing but levels from %s', async (body) => {
  const { records } = await watch(body);
  await expect.poll(isDebugOn).toBe(true);
  log.debug('Added');
  expect(records).toMatchObject([{ message: 'Added' }]);
  expect(records[0].context).toEqual({});
});

test.for([
  [500, '{}', 'answered 500'],
  [0, '{}', 'fetch failed'],
  [200, '', 'empty'],
  [200, '<!doctype html>\n<title>Shop</title>', 'line 1'],
  [200, '{"level":"wa', 'JSON'],
  [200, '{"error":"Not signed in"}', 'no levels'],
  [200, '[]', 'no levels'],
  [200, '{"level":"loud"}', 'loud'],
  [200, 'log4j.rootLogger=WARNING', 'WARNING'],
])('keeps the last good levels after %s %j, and recovers', async ([status, body, reason]) => {
  const server = await watch('{"level":"debug"}');
  await expect.poll(isDebugOn).toBe(true);
  Object.assign(server, { status, body });
  await expect.poll(() => server.errors.at(-1)?.message).toContain(reason);
  expect(isDebugOn()).toBe(true);
  Object.assign(server, { status: 200, body: '{}' });
  await expect.poll(isDebugOn).toBe(false);
});

test('refresh polls when the query has changed, and otherwise waits for the interval', async () => {
  let userId;
  const options = {
    interval: 1e6,
    query: () => ({ userId }),
    headers: async () => ({ authorization: 'key' }),
  };
  const { stop, requests } = await watch('{"level":"debug"}', options);
  await stop.refresh();
  expect(isDebugOn()).toBe(true);
  await stop.refresh();
  userId = '4&2';
  await stop.refresh();
  expect(requests).toMatchObject([
    { url: '/levels?app=shop', headers: { authorization: 'key' } },
    { url: '/levels?app=shop&userId=4%262', status: 200 },
  ]);
});

test('a late answer for an earlier query is ignored', async () => {
  let userId = 1;
  const { polls, stop } = watchOnFakeClock({ query: () => ({ userId }) });
  const first = stop.refresh();
  userId = 2;
  const second = stop.refresh();
  polls[1].answer({ level: 'warn' });
  await second;
  polls[0].answer({ level: 'debug' });
  await first;
  expect(log.wouldLog('info')).toBe(false);
});

test('gives up on a silent server, and polls again', async () => {
  const { polls, errors } = watchOnFakeClock();
  await vi.advanceTimersByTimeAsync(65_000);
  expect(polls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
  expect(errors[0].message).toContain('no answer in time');
});

test('after stop nothing applies and no timer is left', async () => {
  const { polls, stop } = watchOnFakeClock();
  const polled = stop.refresh();
  stop();
  polls[0].answer({ level: 'debug' });
  await polled;
  expect([isDebugOn(), vi.getTimerCount()]).toEqual([false, 0]);
});

test('rests while the page is hidden, and catches up when it is shown', async () => {
  const page = Object.assign(new EventTarget(), { hidden: false });
  const setHidden = (hidden) => Object.assign(page, { hidden }).dispatchEvent(new Event('visibilitychange'));
  vi.stubGlobal('document', page);
  onTestFinished(() => vi.unstubAllGlobals());
  const fetch = vi.fn(async () => Response.json({}));
  const { stop } = watchOnFakeClock({ fetch });
  await stop.refresh();

  setHidden(true);
  await vi.advanceTimersByTimeAsync(20_000);
  setHidden(false);
  await vi.advanceTimersByTimeAsync(39_000);
  expect(fetch).toHaveBeenCalledTimes(1);
  await vi.advanceTimersByTimeAsync(1000);
  expect(fetch).toHaveBeenCalledTimes(2);

  setHidden(true);
  await vi.advanceTimersByTimeAsync(600_000);
  expect([fetch.mock.calls.length, vi.getTimerCount()]).toEqual([2, 0]);
  setHidden(false);
  expect(fetch).toHaveBeenCalledTimes(3);
});

test('a wrong option is named', () => {
  expect(() => watchLevels({})).toThrow('"url"');
  expect(() => watchLevels({ url: '/levels', interval: Infinity })).toThrow('"interval"');
  expect(() => watchLevels({ url: '/levels', query: 'a=1' })).toThrow('"query"');
});
