import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';
import { wireBody, wireChunk } from '../../support/wire-samples.js';
import { startReceiver } from './start-receiver.js';

const run = (seq, count, stream = 's') => wireBody([wireChunk({ stream, seq, count })]);
const receipt = async (response) => (await response).json();

/** A receiver whose writes end when the test says so, on a clock that the test moves. */
function slowReceiver() {
  recordLogs();
  vi.useFakeTimers({ toFake: ['setTimeout', 'Date'] });
  const writes = [];
  const sink = (records) =>
    new Promise((resolve, reject) => writes.push({ ids: records.map(({ id }) => id), resolve, reject }));
  const { post } = startReceiver({ sink });
  const send = async (body) => {
    const sending = {};
    post(body).then(({ status }) => Object.assign(sending, { status }));
    await vi.advanceTimersByTimeAsync(1000);
    return sending;
  };
  return { writes, send };
}

afterEach(() => vi.useRealTimers());

test('skips what it has stored, however the copies are cut', async () => {
  const { post, stored } = startReceiver();
  await post(run(0, 4));
  expect(await receipt(post(run(2, 4)))).toEqual({ stored: 2, duplicates: 2, rejected: 0 });
  expect(stored.map(({ id }) => id)).toEqual(['s:0', 's:1', 's:2', 's:3', 's:4', 's:5']);
});

test('stores a resent drop report once', async () => {
  const { post, stored } = startReceiver();
  const body = wireBody([wireChunk({ count: 0, dropped: { expired: 1 } })]);
  await post(body);
  await post(body);
  expect(stored.map(({ message }) => message)).toEqual(['Dropped 1 record']);
});

test('a copy waits for the first write, and is then acknowledged without being stored', async () => {
  const { writes, send } = slowReceiver();
  const sendings = [await send(run(0, 3)), await send(run(1, 1))];
  expect(sendings).toEqual([{}, {}]);
  writes[0].resolve();
  await vi.advanceTimersByTimeAsync(100);
  expect(sendings).toEqual([{ status: 200 }, { status: 200 }]);
  expect(writes).toHaveLength(1);
});

test('one of the copies takes over when the first write fails', async () => {
  const { writes, send } = slowReceiver();
  const sendings = [await send(run(0, 2)), await send(run(0, 2)), await send(run(0, 2))];
  writes[0].reject(new Error('disk full'));
  await vi.advanceTimersByTimeAsync(100);
  expect(sendings).toEqual([{ status: 503 }, {}, {}]);
  writes[1].resolve();
  await vi.advanceTimersByTimeAsync(100);
  expect(sendings).toEqual([{ status: 503 }, { status: 200 }, { status: 200 }]);
  expect(writes).toHaveLength(2);
});

test('a write that never ends holds up only its own ids, and not for ever', async () => {
  const { writes, send } = slowReceiver();
  await send(run(0, 1));
  await send(run(1, 1));
  const copy = await send(run(0, 1));
  await vi.advanceTimersByTimeAsync(60_000);
  expect(copy).toEqual({ status: 503 });
  await send(run(0, 1));
  expect(writes.map(({ ids }) => ids)).toEqual([['s:0'], ['s:1'], ['s:0']]);
});

test('overlapping batches and a failing sink end with each id stored once', async () => {
  recordLogs();
  const chunk = fc.record({ stream: fc.constantFrom('a', 'b'), seq: fc.nat(30), count: fc.nat(8) });
  const batches = fc.array(fc.array(chunk, { maxLength: 3 }), { maxLength: 8 });
  const property = fc.asyncProperty(batches, fc.array(fc.boolean()), async (batches, failures) => {
    const stored = [];
    const { post } = startReceiver({
      async sink(records) {
        await new Promise(setImmediate);
        if (failures.pop()) throw new Error('down');
        stored.push(...records.map(({ id }) => id));
      },
    });
    const idsOf = ({ stream, seq, count }) => Array.from({ length: count }, (_, i) => `${stream}:${seq + i}`);
    await Promise.all(
      batches.map(async (chunks) => {
        while (!(await post(wireBody(chunks.map(wireChunk)))).ok);
        expect(stored).toEqual(expect.arrayContaining(chunks.flatMap(idsOf)));
      }),
    );
    expect(stored.sort()).toEqual([...new Set(batches.flat().flatMap(idsOf))].sort());
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('forgets the stream that has been quiet for longest', async () => {
  const { post } = startReceiver({ sink() {}, maxBodyBytes: 1e7 });
  await post(run(0, 1, 'busy'));
  await post(run(0, 1, 'quiet'));
  await post(run(1, 1, 'busy'));
  await post(wireBody(Array.from({ length: 19_999 }, (_, index) => wireChunk({ stream: `other${index}` }))));
  expect(await receipt(post(run(0, 1, 'busy')))).toMatchObject({ duplicates: 1 });
  expect(await receipt(post(run(0, 1, 'quiet')))).toMatchObject({ stored: 1 });
});

test('forgets the lowest runs of a stream that is full of gaps', async () => {
  const { post } = startReceiver();
  await post(wireBody(Array.from({ length: 65 }, (_, index) => wireChunk({ seq: index * 2 }))));
  expect(await receipt(post(run(2, 1)))).toMatchObject({ duplicates: 1 });
  expect(await receipt(post(run(0, 1)))).toMatchObject({ stored: 1 });
});
