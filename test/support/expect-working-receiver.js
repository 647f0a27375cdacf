import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { configure, flush, getLogger } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';
import { expect } from 'vitest';
import { wireBody, wireChunk } from './wire-samples.js';

/** Puts test/system/runtimes/programs/receiver-app.js through its paces, whichever runtime serves it. */
export async function expectWorkingReceiver(origin) {
  const url = `${origin}/logs`;
  async function post(body, headers) {
    const response = await fetch(url, { method: 'POST', body, headers });
    return { status: response.status, ...(await response.json()) };
  }
  const gzip = { 'content-encoding': 'gzip' };

  const body = wireBody([wireChunk({ count: 2 })]);
  const copies = await Promise.all(
    Array.from({ length: 10 }, () => post(body, { origin: 'https://shop.test' })),
  );
  expect(copies.map(({ stored }) => stored).sort()).toEqual([...Array(9).fill(0), 2]);

  const large = wireBody([wireChunk({ count: 3 })], { padding: randomBytes(50_000).toString('hex') });
  expect(await post(gzipSync(large), gzip)).toMatchObject({ stored: 1 });
  expect(await post(gzipSync(Buffer.alloc(20e6)), gzip)).toMatchObject({ status: 413 });
  expect(await post(body, gzip)).toMatchObject({ status: 200 });
  expect(await post(gzipSync(large).subarray(0, 40), gzip)).toMatchObject({ status: 400 });
  expect(await post('{')).toMatchObject({ status: 400 });
  expect(await post('['.repeat(40) + ']'.repeat(40))).toMatchObject({ status: 413 });

  configure({ appenders: [remoteAppender({ url })] });
  getLogger('client').info('From a real appender');
  expect(await flush()).toMatchObject({ delivered: 1 });

  const stored = await (await fetch(`${origin}/stored`)).json();
  expect(stored).toMatchObject([
    { id: 's:0' },
    { id: 's:1' },
    { id: 's:2' },
    { message: 'From a real appender' },
  ]);
  expect(await post(body, { origin: 'https://other.test' })).toMatchObject({ status: 403 });
}
