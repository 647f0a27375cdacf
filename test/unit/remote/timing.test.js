import fc from 'fast-check';
import { flush, getLogger } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { retryAfterMs } from '../../../src/protocol/answer.js';
import { backOffMs } from '../../../src/remote/retry.js';
import { recordsOf } from '../../support/endpoint.js';
import { gate } from '../../support/gate.js';
import { makeRecord } from '../../support/make-record.js';
import { recordLogs } from '../../support/record-logs.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const log = getLogger('app');

/** Minutes cannot pass on a real server, so these tests have a fake clock and answer in process. */
function start(answer, options) {
  const attempts = [];
  async function fetch(_, { body, keepalive }) {
    attempts.push({ time: Date.now(), keepalive, bytes: body.length, records: recordsOf(JSON.parse(body)) });
    return { status: await answer(), headers: new Headers(), text: async () => '' };
  }
  recordLogs({ appenders: [remoteAppender({ url: 'http://127.0.0.1/logs', fetch, ...options })] });
  return attempts;
}

/** Returns a function that fires an event at a hidden page. */
function stubPage() {
  const page = new EventTarget();
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  vi.stubGlobal('document', { hidden: true });
  return (type) => page.dispatchEvent(new Event(type));
}

async function trickle(count, gapMs, level = 'info') {
  for (let index = 0; index < count; index++) {
    log[level](index);
    await vi.advanceTimersByTimeAsync(gapMs);
  }
}

test('in a steady trickle no record waits longer than the interval, and then no timer is left', async () => {
  const attempts = start(() => 200);
  expect(vi.getTimerCount()).toBe(0);
  await trickle(100, 70);
  await vi.advanceTimersByTimeAsync(1000);
  const waits = attempts.flatMap(({ time, records }) => records.map((record) => time - record.time));
  expect(waits).toHaveLength(100);
  expect(Math.max(...waits)).toBe(1000);
  expect(attempts).toHaveLength(7);
  expect(vi.getTimerCount()).toBe(0);
});

test.each([
  ['503', () => 503],
  ['a network failure', () => Promise.reject(new TypeError('Failed to fetch'))],
  ['a hanging request', () => new Promise(() => {})],
])('ten minutes of %s take at most 25 attempts, whatever is logged', async (_, fault) => {
  vi.spyOn(Math, 'random').mockReturnValue(0);
  let down = true;
  const attempts = start(() => (down ? fault() : 200));
  await trickle(600, 1000, 'error');
  expect(attempts.length).toBeLessThanOrEqual(25);
  down = false;
  await vi.advanceTimersByTimeAsync(75_000);
  expect(vi.getTimerCount()).toBe(0);
  expect(await flush()).toEqual({ delivered: 600, pending: 0, dropped: 0 });
});

test('online cuts a back-off short', async () => {
  const fire = stubPage();
  const attempts = start(() => 503);
  await trickle(1, 10, 'error');
  fire('online');
  await vi.advanceTimersByTimeAsync(10);
  expect(attempts).toHaveLength(2);
});

test('after a long outage the backlog is batched again', async () => {
  let down = true;
  const attempts = start(() => (down ? 503 : 200));
  await trickle(500, 10);
  await vi.advanceTimersByTimeAsync(3_600_000);
  down = false;
  attempts.length = 0;
  await vi.advanceTimersByTimeAsync(60_000);
  expect(attempts.flatMap(({ records }) => records)).toHaveLength(500);
  expect(attempts.length).toBeLessThan(10);
});

test.each([400, 413])('an onDrop that logs each %i cannot flood the server', async (status) => {
  const slowly = () => new Promise((resolve) => setTimeout(resolve, 10, status));
  const attempts = start(slowly, { onDrop: () => log.error('Dropped') });
  await trickle(1, 10_000, 'error');
  expect(attempts.length).toBeLessThan(25);
});

test.each(['visibilitychange', 'pagehide'])(
  '%s sends errors first with keepalive, within the allowance',
  async (type) => {
    const fire = stubPage();
    const attempts = start(() => new Promise(() => {}));
    for (let index = 0; index < 100; index++) {
      log[index < 99 ? 'info' : 'error'](index, { padding: 'x'.repeat(index < 99 ? 1000 : 5000) });
      await Promise.resolve();
    }
    fire(type);
    fire(type);
    await vi.advanceTimersByTimeAsync(0);
    const leaving = attempts.filter(({ keepalive }) => keepalive);
    expect(leaving).toHaveLength(1);
    expect(leaving[0].records.slice(0, 2).map(({ message }) => message)).toEqual(['99', '0']);
    expect(leaving[0].bytes).toBeGreaterThan(58_000);
    expect(leaving[0].bytes).toBeLessThan(61_000);
  },
);

test('an onDrop that logs into a full outbox cannot loop', async () => {
  let drops = 0;
  start(() => 503, { maxBytes: 100, onDrop: () => ++drops < 1000 && log.info('Dropped') });
  await trickle(1, 100);
  expect(drops).toBe(1);
});

test('a hidden page keeps to the back-off after a failure', async () => {
  const fire = stubPage();
  const attempts = start(() => 503);
  fire('visibilitychange');
  await trickle(150, 20);
  expect(attempts.length).toBeLessThan(4);
});

test('a loop of log calls cannot outgrow maxBytes, and every record is accounted for', async () => {
  let dropped = 0;
  start(() => 200, {
    maxBytes: 50_000,
    onDrop(count) {
      dropped += count;
    },
  });
  for (let index = 0; index < 20_000; index++) log.info(index);
  expect(dropped).toBeGreaterThan(19_400);
  expect(await flush()).toEqual({ delivered: 20_000 - dropped, pending: 0, dropped });
});

test('a clock that is set back does not prolong a back-off or a Retry-After', async () => {
  for (const headers of [{}, { 'retry-after': '5' }]) {
    const statuses = [503];
    const fetch = vi.fn(async () => new Response(null, { status: statuses.pop() ?? 200, headers }));
    start(undefined, { fetch });
    await trickle(1, 10, 'error');
    vi.setSystemTime(Date.now() - 3_600_000);
    await vi.advanceTimersByTimeAsync(5000);
    expect(fetch).toHaveBeenCalledTimes(2);
  }
});

describe('flush, while the clock stands still', () => {
  test('leaves no timer', async () => {
    start(() => 200, { interval: 60_000 });
    for (let index = 0; index < 10; index++) await log.info(index);
    await flush();
    expect(vi.getTimerCount()).toBe(0);
  });

  test('settles when called twice at once', async () => {
    start(() => 200);
    log.info('one');
    expect(await Promise.all([flush(), flush()])).toMatchObject([{ delivered: 1 }, { delivered: 1 }]);
  });

  test.each(['an ordinary', 'a keepalive'])('settles when %s request is under way', async (kind) => {
    const fire = stubPage();
    const { opened, open } = gate();
    const attempts = start(() => opened);
    await trickle(1, 0, kind === 'an ordinary' ? 'error' : 'info');
    if (kind === 'a keepalive') fire('pagehide');
    await vi.advanceTimersByTimeAsync(0);
    expect(attempts).toHaveLength(1);
    const flushed = flush();
    open(200);
    expect(await flushed).toEqual({ delivered: 1, pending: 0, dropped: 0 });
    expect(attempts).toHaveLength(1);
  });
});

describe('a wrapper around fetch that logs', () => {
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const wrappers = {
    'before the request': (send) => log.info('request') ?? send(),
    'after a microtask': async (send) => (await null) ?? log.info('request') ?? send(),
    'the answer, as an error': (send) => send().finally(() => log.error('answer')),
    'the URL, much later': (send) =>
      send().finally(() => setTimeout(log.info, 30, { url: 'http://127.0.0.1/logs' })),
    both: (send) => log.info('request') ?? send().finally(() => log.info('answer')),
  };
  const startWrapped = (name) => start(() => wrappers[name](() => pause(40).then(() => 200)));

  test.each(Object.keys(wrappers))('%s does not make logging feed itself', async (name) => {
    const attempts = startWrapped(name);
    await trickle(1, 600_000);
    expect(attempts.length).toBeLessThanOrEqual(3);
    expect(vi.getTimerCount()).toBe(0);
    log.info('later');
    await vi.advanceTimersByTimeAsync(1000);
    expect(attempts.at(-1).records.at(-1).message).toBe('later');
  });

  test.each(Object.keys(wrappers))('%s does not do so in a hidden page either', async (name) => {
    const fire = stubPage();
    const attempts = startWrapped(name);
    log.info('one');
    fire('visibilitychange');
    await vi.advanceTimersByTimeAsync(600_000);
    expect(attempts.length).toBeLessThan(12);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('does not make two appenders feed each other', async () => {
    const fetch = vi.fn(() => wrappers.both(() => pause(40).then(() => new Response())));
    const appenders = [700, 1000].map((interval) =>
      remoteAppender({ url: `http://127.0.0.1/${interval}`, interval, fetch }),
    );
    recordLogs({ appenders });
    await trickle(1, 600_000);
    expect(fetch.mock.calls.length).toBeLessThan(8);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('is not mistaken for a record that is logged beside the flush of another appender', async () => {
    const attempts = start(() => 200);
    const other = remoteAppender({
      url: 'http://127.0.0.1/other',
      fetch: () => pause(5).then(() => new Response()),
    });
    for (let round = 0; round < 5; round++) {
      other(makeRecord());
      const flushed = other.flush();
      await trickle(1, 2000);
      await flushed;
    }
    expect(attempts.flatMap(({ records }) => records).filter(({ message }) => message === '0')).toHaveLength(
      5,
    );
  });

  test("is not mistaken for an app's own records, however they fall beside requests", async () => {
    const between = (min, max) => fc.integer({ min, max });
    const plan = fc.tuple(
      between(1, 12),
      fc.oneof(between(1, 150), between(49, 56)),
      fc.oneof(between(0, 120), between(0, 5)),
      fc.constantFrom('info', 'error'),
    );
    const property = fc.asyncProperty(plan, async ([count, gapMs, latencyMs, level]) => {
      const attempts = start(() => pause(latencyMs).then(() => 200), { interval: 50 });
      await trickle(count, gapMs, level);
      await vi.advanceTimersByTimeAsync(2000);
      const arrived = attempts.flatMap(({ records }) => records).filter(({ message }) => message >= 0);
      expect(arrived).toHaveLength(count);
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

test('a batch that outlasts its turn, as across a sleep, does not make flush spin', async () => {
  const gates = [gate(), gate()];
  const answers = [gates[0].opened, 200, 200, gates[1].opened];
  start(() => answers.shift() ?? 200, { maxBytes: 20_000 });
  for (let index = 0; index < 150; index++) log.error(index);
  await vi.advanceTimersByTimeAsync(0);
  vi.setSystemTime(Date.now() + 30_000);
  await flush();
  log.info('later');
  await vi.advanceTimersByTimeAsync(0);
  gates[0].open(200);
  await vi.advanceTimersByTimeAsync(0);
  const flushed = flush();
  await vi.advanceTimersByTimeAsync(0);
  gates[1].open(200);
  expect(await flushed).toEqual({ delivered: 151, pending: 0, dropped: 0 });
});

test('a format that throws on exit leaves its records waiting', async () => {
  const fire = stubPage();
  const encode = vi.fn((chunks) => `{"chunks":[${chunks}]}`).mockImplementationOnce(() => JSON.parse('{'));
  start(() => 200, { format: { encode, isFinal: () => false } });
  log.info('one');
  fire('pagehide');
  expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
});

test('the exit fills its allowance from records that share a chunk', async () => {
  const fire = stubPage();
  const attempts = start(() => 503);
  for (let index = 0; index < 100; index++) log.info(index, { padding: 'x'.repeat(1000) });
  fire('pagehide');
  await vi.advanceTimersByTimeAsync(0);
  expect(attempts[0].keepalive).toBe(true);
  expect(attempts[0].bytes).toBeGreaterThan(58_000);
  expect(attempts[0].bytes).toBeLessThan(61_000);
});

test('the back-off runs from 1 s to 60 s', () => {
  expect([1, 2, 3, 7, 2000].map((failures) => backOffMs(failures, 0))).toEqual([
    1000, 2000, 4000, 40_000, 40_000,
  ]);
  expect(backOffMs(2000, 1)).toBe(60_000);
});

test.each([
  ['120', 120_000],
  ['Thu, 01 Jan 1970 00:01:00 GMT', 50_000],
  ['99999999999', 86_400_000],
  ['0', 0],
  ['soon', 0],
  [null, 0],
])('Retry-After: %s means %i ms', (header, ms) => {
  expect(retryAfterMs(header, 10_000)).toBe(ms);
});
