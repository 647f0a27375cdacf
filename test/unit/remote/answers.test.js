import { configure, flush, getLogger } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';
import { expect, onTestFinished, test } from 'vitest';
import { startEndpoint } from '../../support/endpoint.js';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('shop.Cart');
const numbers = (count) => Array.from({ length: count }, (_, index) => `${index}`);

async function start(options, config) {
  const endpoint = await startEndpoint();
  const drops = [];
  const onDrop = (count, reason) => drops.push([count, reason]);
  const appender = remoteAppender({ url: endpoint.url, interval: 60_000, onDrop, ...options });
  const { errors } = recordLogs({ appenders: [appender], ...config });
  onTestFinished(() => appender.setConsent('denied'));
  return { endpoint, appender, drops, errors };
}

test('posts wire format 1, with the context once for each chunk', async () => {
  const { endpoint } = await start({}, { context: { app: 'shop' } });
  log.info('Added', { sku: 'A1' });
  log.debug('Checked');
  expect(await flush()).toEqual({ delivered: 2, pending: 0, dropped: 0 });

  const base = { time: expect.any(Number), kind: 'message', logger: 'shop.Cart', thread: 'main' };
  const [{ headers, batch }] = endpoint.requests;
  expect(headers['content-type']).toBe('application/json');
  expect(batch).toEqual({
    v: 1,
    sentAt: expect.any(Number),
    chunks: [
      {
        stream: expect.stringMatching(/^\w{16}$/),
        seq: 0,
        context: { app: 'shop' },
        records: [
          { ...base, level: 'info', message: 'Added', fields: { sku: 'A1' } },
          { ...base, level: 'debug', message: 'Checked' },
        ],
      },
    ],
  });
});

test('an error, or a full batch, leaves without waiting for the interval', async () => {
  const { endpoint } = await start();
  log.error('now');
  await expect.poll(endpoint.messages).toEqual(['now']);
  for (const number of numbers(300)) log.info(number, { padding: 'x'.repeat(1000) });
  await expect.poll(() => endpoint.received.length).toBe(301);
});

test.each([400, 415, 422])('%i drops the batch, and a later one reports it', async (status) => {
  const { endpoint, drops } = await start();
  endpoint.behave = () => status;
  log.info('refused');
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 1 });
  // The report is refused too, and must not be lost with its batch.
  await flush();
  endpoint.behave = () => 200;
  log.info('accepted');
  await flush();
  expect(endpoint.messages()).toEqual(['accepted']);
  expect(endpoint.reportedDrops('rejected')).toBe(1);
  expect(drops).toEqual([[1, 'rejected']]);
});

test.each([301, 401, 403, 404, 408, 500, 503, 'reset'])('%s keeps the batch for a retry', async (status) => {
  const { endpoint } = await start();
  endpoint.behave = () => ({ status, headers: { location: '/login' } });
  log.info('kept');
  expect(await flush()).toEqual({ delivered: 0, pending: 1, dropped: 0 });
  endpoint.behave = () => 204;
  expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
  expect(endpoint.requests.at(-1).records[0].id).toBe(endpoint.requests[0].records[0].id);
});

test("a redirect that the app's own fetch follows is no acknowledgement", async () => {
  const { endpoint } = await start({ fetch: (url, init) => fetch(url, { ...init, redirect: 'follow' }) });
  endpoint.behave = () => ({ status: 302, headers: { location: '/login' } });
  log.info('kept');
  expect(await flush()).toMatchObject({ delivered: 0, pending: 1 });
});

test('413 halves the batch, remembers the size, and drops only a record that is too large alone', async () => {
  const { endpoint, drops } = await start();
  endpoint.behave = ({ bytes }) => (bytes > 3000 ? 413 : 200);
  for (const number of numbers(200)) log.info(number, number === '70' ? { big: 'x'.repeat(5000) } : {});
  expect(await flush()).toEqual({ delivered: 199, pending: 0, dropped: 1 });
  expect(drops).toEqual([[1, 'too-large']]);
  for (const { id, message } of endpoint.received) expect(id.split(':')[1]).toBe(message);

  endpoint.requests.length = 0;
  for (const number of numbers(200)) log.info(number);
  await flush();
  expect(endpoint.requests.filter(({ bytes }) => bytes > 3000)).toEqual([]);
  expect(endpoint.received).toHaveLength(399);
});

test('flush does not cut a Retry-After short', async () => {
  const { endpoint } = await start();
  endpoint.behave = () => ({ status: 429, headers: { 'retry-after': '600' } });
  log.info('held');
  await flush();
  expect(await flush()).toMatchObject({ pending: 1 });
  expect(endpoint.requests).toHaveLength(1);
});

test('a batch that keeps failing does not starve the rest', async () => {
  const { endpoint } = await start();
  endpoint.behave = ({ records }) => (records.some(({ message }) => message === 'poison') ? 500 : 200);
  for (const message of [...numbers(20), 'poison', ...numbers(20)]) {
    log.info(message);
    await Promise.resolve();
  }
  await expect.poll(async () => (await flush()).pending, { interval: 1 }).toBe(1);
  log.info('later');
  await flush();
  expect(endpoint.received).toHaveLength(41);
});

test('gzip starts once the server has offered it, and stops without loss when it no longer does', async () => {
  const { endpoint } = await start();
  const sendOne = async () => {
    log.info('one', { padding: 'x'.repeat(3000) });
    await flush();
  };
  await sendOne();
  endpoint.behave = () => ({ status: 200, headers: { 'accept-encoding': 'br, gzip' } });
  await sendOne();
  await sendOne();
  endpoint.behave = ({ headers }) => (headers['content-encoding'] ? 415 : 200);
  await sendOne();
  expect(await flush()).toEqual({ delivered: 4, pending: 0, dropped: 0 });
  const encodings = endpoint.requests.map(({ headers }) => headers['content-encoding']);
  expect(encodings).toEqual([undefined, undefined, 'gzip', 'gzip', undefined]);
});

test('a record that the server chokes on is parted from those that share its chunk', async () => {
  const { endpoint } = await start();
  endpoint.behave = ({ records }) => (records.some(({ message }) => message === '13') ? 500 : 200);
  for (const number of numbers(60)) log.info(number);
  await expect.poll(async () => (await flush()).pending, { interval: 1 }).toBe(1);
  expect(endpoint.received).toHaveLength(59);
});

test('headers are asked for at each attempt, and a failure there is retried', async () => {
  const tokens = [new Error('no token yet'), 'old', 'new'];
  async function headers() {
    const token = tokens.shift();
    if (token instanceof Error) throw token;
    return { authorization: token };
  }
  const { endpoint, errors } = await start({ headers });
  endpoint.behave = (request) => (request.headers.authorization === 'new' ? 200 : 401);
  log.info('kept');
  await flush();
  await flush();
  expect(await flush()).toMatchObject({ delivered: 1 });
  expect(errors.map(String)).toEqual(['Error: no token yet']);
});

test('flush covers a send that is already under way', async () => {
  const { endpoint } = await start();
  let answer;
  endpoint.behave = () =>
    new Promise((resolve) => {
      answer = resolve;
    });
  log.error('slow');
  await expect.poll(() => endpoint.requests).toHaveLength(1);
  const flushed = flush();
  answer(200);
  expect(await flushed).toMatchObject({ delivered: 1 });
  expect(endpoint.requests).toHaveLength(1);
});

test('many flushes against a failing endpoint share their attempts', async () => {
  const { endpoint } = await start();
  endpoint.behave = () => 503;
  log.info('kept');
  await Promise.all(numbers(50).map(flush));
  expect(endpoint.requests).toHaveLength(2);
});

test('records that the answer counts as rejected are dropped', async () => {
  const { drops } = await start({
    fetch: async () => Response.json({ stored: 1, duplicates: 0, rejected: 1 }),
  });
  log.info('good');
  log.info('bad');
  expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 1 });
  expect(drops).toEqual([[1, 'rejected']]);
});

test('a replaced appender still delivers what it held', async () => {
  const { endpoint } = await start();
  log.info('before');
  configure({ appenders: [] });
  await flush();
  expect(endpoint.messages()).toEqual(['before']);
});

test('a record that a processor made unfit for JSON still arrives', async () => {
  const addBigInt = (record) => ({ ...record, fields: { id: 1n }, context: { visit: 2n } });
  const { endpoint } = await start({}, { processors: [addBigInt] });
  log.info('unfit');
  await flush();
  expect(endpoint.received).toMatchObject([
    { message: 'unfit', fields: { id: '1n' }, context: { visit: '2n' } },
  ]);
});

test('nothing leaves once consent is denied, even if its request was being prepared', async () => {
  const { endpoint, appender } = await start({ headers: () => appender.setConsent('denied') ?? {} });
  log.info('private');
  expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 1 });
  expect(endpoint.requests).toEqual([]);
});

test.each([
  [{}, 'invalid option "url"'],
  [{ url: '' }, 'invalid option "url"'],
  [{ url: '/logs', intervall: 5 }, 'unknown option "intervall"'],
  [{ url: '/logs', interval: -1 }, 'invalid option "interval"'],
  [{ url: '/logs', maxBytes: '5M' }, 'invalid option "maxBytes"'],
  [{ url: '/logs', consent: true }, 'invalid option "consent"'],
  [{ url: '/logs', headers: 'secret' }, 'invalid option "headers"'],
])('%j is refused at set-up', (options, message) => {
  expect(() => remoteAppender(options)).toThrow(message);
});
