import { expect } from 'vitest';

/** Checks a server that was started on one of the stored samples in test/fixtures/formats. They hold the same data. */
export async function expectSample(server) {
  // A resend of the first record.
  await server.send([{}], { stream: 'sample', seq: 0 });
  const ids = async (query) => (await server.all(query)).map(({ id }) => id);
  expect(await ids()).toEqual(['sample:2', 'sample:1', 'sample:0', 'late:5']);
  expect(await ids({ q: 'CAFÉ', 'field.cart.size': 2, logger: 'shop', visit: 'v1' })).toEqual(['sample:0']);
  // A fault must keep its group's id, because ClickHouse has stored it.
  expect(await server.all({ level: 'error', group: '4de527ef80ab9ee3' })).toMatchObject([
    { error: { message: 'Order 17 failed', cause: { name: 'TypeError' } }, context: { userId: 42 } },
  ]);
  const levels = await fetch(`${server.origin}/levels?userId=42`);
  expect(await levels.json()).toEqual({ levels: { 'shop.cart': 'verbose' }, traces: { 'shop.cart': true } });
}
