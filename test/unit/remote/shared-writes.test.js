import 'fake-indexeddb/auto';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { makeRecord } from '../../support/make-record.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] }));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

async function pass(ms) {
  for (let passed = 0; passed < ms; passed++) {
    for (let task = 0; task < 5; task++) await new Promise(setImmediate);
    vi.advanceTimersByTime(1);
  }
}

/** Logs at each level, 16 ms apart. Resolves to how long each record waited for its write, and their number. */
async function trickle(levels) {
  const appender = remoteAppender({
    url: `http://127.0.0.1/${crypto.randomUUID()}`,
    interval: 600_000,
    fetch: () => new Promise(() => {}),
  });
  onTestFinished(() => appender.setConsent('pending'));
  await pass(1000);
  const waits = [];
  const writes = new Set();
  const { put } = IDBObjectStore.prototype;
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (key !== 'claims') {
      writes.add(this.transaction);
      waits.push(...JSON.parse(value).records.map(({ time }) => Date.now() - time));
    }
    return put.call(this, value, key);
  });
  for (const level of levels) {
    if (level === 'quiet') await pass(400);
    else appender(makeRecord({ level, time: Date.now() }));
    await pass(16);
  }
  await pass(200);
  return { waits, writes: writes.size };
}

const infos = (count) => Array(count).fill('info');

test('five records after a quiet spell are written at once, and later ones share a write within 200 ms', async () => {
  const { waits, writes } = await trickle([...infos(60), 'quiet', ...infos(5)]);
  expect(waits).toHaveLength(65);
  expect([...waits.slice(0, 5), ...waits.slice(-5)]).toEqual(Array(10).fill(0));
  expect(Math.max(...waits)).toBeLessThan(200);
  expect(writes).toBe(15);
});

test('an error is written at once, and takes the records before it along', async () => {
  expect((await trickle([...infos(7), 'error'])).waits).toEqual([0, 0, 0, 0, 0, 32, 16, 0]);
});

test('in a hidden page, whose timers are slow, no record waits', async () => {
  vi.stubGlobal('document', { hidden: true });
  expect((await trickle(infos(10))).waits).toEqual(Array(10).fill(0));
});
