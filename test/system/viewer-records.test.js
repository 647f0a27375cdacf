import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { listen } from '../support/listen.js';
import { startLogServer } from '../support/log-server.js';
import { quietPort } from '../support/quiet-port.js';
import { usePages, viewerUrl } from '../support/viewer-page.js';

const open = usePages();
const MESSAGES = '.row .message';
const MINUTE = 60_000;

const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => ({ message: `m${from + index}` }));

async function serveShop(options) {
  const server = await startLogServer(options);
  const now = Date.now();
  await server.send([
    { message: 'Old news', time: now - 120 * MINUTE, logger: 'blog' },
    { message: 'Added tea', time: now - 40 * MINUTE, logger: 'shop.cart', fields: { userId: 42 } },
    { message: 'Slow tea', level: 'warn', logger: 'shop.api', fields: { userId: 7 } },
    { message: 'Declined', level: 'error', logger: 'shop.pay', fields: { userId: 42 } },
  ]);
  return server;
}

test('shows nothing without the token, and again nothing after logging out', async () => {
  const server = await serveShop();
  const { page, sees, click, type, press, texts } = await open(`${server.origin}/?level=error`);
  await type('[name=token]', 'wrong');
  await press('Enter');
  await sees('[role=alert]', [expect.stringContaining('wrong token')]);
  expect(await texts(MESSAGES)).toEqual([]);

  await page.locator('[name=token]').fill(server.token);
  await press('Enter');
  await sees(MESSAGES, ['Declined']);

  await click('::-p-text(Log out)');
  await page.waitForSelector('[name=token]');
  await page.reload();
  await page.waitForSelector('[name=token]');
});

test('the empty state has a program that sends the first record', async () => {
  const server = await startLogServer();
  const { page, sees, texts, problems } = await open(viewerUrl(server));
  await sees('.blank h2', ['Send your first record']);
  expect(await page.evaluate(() => location.href)).toBe(`${server.origin}/`);

  const [program] = await texts('.snippet pre');
  const node = promisify(execFile)(process.execPath, ['--input-type=module']);
  node.child.stdin.end(await bundle(program));
  await node;
  await sees(MESSAGES, ['Hello']);
  expect(problems).toEqual([]);
});

test('filters live in the address, through a reload and Back', async () => {
  const { page, sees, click, type, press, query } = await open(viewerUrl(await serveShop()));
  await sees(MESSAGES, ['Declined', 'Slow tea', 'Added tea', 'Old news']);
  await page.select('[name=since]', '1h');
  await sees(MESSAGES, ['Declined', 'Slow tea', 'Added tea']);
  await type('[name=logger]', 'shop');
  await type('[name=q]', 'TEA');
  await sees(MESSAGES, ['Slow tea', 'Added tea']);
  await click('.more');
  await type('[name=field]', 'userId');
  await type('[name=equals]', '42');
  await press('Enter');
  await sees(MESSAGES, ['Added tea']);
  await click('.row');
  await sees('.detail h2', ['Added tea']);
  expect(await query()).toEqual({
    since: '1h',
    logger: 'shop',
    q: 'TEA',
    'field.userId': '42',
    record: expect.any(String),
  });

  await page.reload();
  await sees(MESSAGES, ['Added tea']);
  await sees('.detail h2', ['Added tea']);
  expect(await page.$$eval('.bar [name]', (all) => all.map(({ value }) => value))).toEqual([
    'TEA',
    '',
    'shop',
    '1h',
  ]);

  await click('.chip');
  await sees(MESSAGES, ['Slow tea', 'Added tea']);
  await page.select('[name=level]', 'warn');
  await sees(MESSAGES, ['Slow tea']);
  await sees('.detail h2', ['Added tea']);
  await page.evaluate(() => history.back());
  await sees(MESSAGES, ['Slow tea', 'Added tea']);
});

test('names a wrong parameter, and says when nothing matches', async () => {
  const server = await serveShop();
  const { page, sees, click } = await open(viewerUrl(server, '?since=soon'));
  await sees('[role=alert]', [expect.stringContaining('since')]);
  await page.goto(`${server.origin}/?q=coffee&record=1_gone:0`);
  await sees('.blank h2', ['No records match']);
  await sees('.detail [role=alert]', [expect.stringContaining('not in the store')]);
  await click('::-p-text(Clear the filters)');
  await sees('.histogram strong', ['4 records']);
});

test('the histogram counts by level, and a drag or a key narrows the time', async () => {
  const { page, sees, press, click } = await open(viewerUrl(await serveShop()));
  await sees('.legend li', ['error 1', 'warn 1', 'info 2']);
  const [oldest, middle] = await page.$$('.bars button:has(i)');
  await oldest.hover();
  await page.mouse.down();
  await middle.hover();
  await page.mouse.up();
  await sees(MESSAGES, ['Added tea', 'Old news']);
  await sees('.legend li', ['info 2']);

  await click('[aria-label^="Remove the filter until"]');
  await sees('.legend li', ['error 1', 'warn 1', 'info 2']);
  await page.focus('.bars [tabindex="0"]');
  await press('Home');
  await sees('.histogram strong', ['1 record']);
  await press('Enter');
  await sees(MESSAGES, ['Old news']);
});

test('the tail follows the filter, holds still while paused, and then catches up', async () => {
  const server = await serveShop();
  const { page, sees, click, texts } = await open(viewerUrl(server, '?level=error'));
  await sees(MESSAGES, ['Declined']);
  await server.send([{ message: 'Quiet' }, { message: 'First', level: 'fatal' }]);
  await sees(MESSAGES, ['First', 'Declined']);

  await click('.live');
  await sees('.live', ['Paused']);
  await server.send([{ message: 'Second', level: 'error' }]);
  // A second viewer gives the measure of time: it gets two more records, one after the other.
  const other = await open(viewerUrl(server, '?q=tick'));
  for (const count of [1, 2]) {
    await server.send([{ message: 'tick' }]);
    await other.sees(MESSAGES, Array(count).fill('tick'));
  }
  await page.bringToFront();
  expect(await texts(MESSAGES)).toEqual(['First', 'Declined']);

  await click('.live');
  await sees(MESSAGES, ['Second', 'First', 'Declined']);
});

test('a long tail stays bounded, and paging back leaves no gap', async () => {
  const server = await startLogServer();
  const start = Date.now() - MINUTE;
  const send = (count, from) =>
    server.send(
      numbered(count, from).map((record) => ({ ...record, time: start })),
      { stream: 's', seq: from },
    );
  const newest = (count, total) =>
    numbered(count, total - count)
      .map(({ message }) => message)
      .reverse();

  await send(150, 0);
  const { sees, click } = await open(viewerUrl(server));
  await sees(MESSAGES, newest(100, 150));
  await send(450, 150);
  await sees(MESSAGES, newest(500, 600));
  await server.send([{ message: 'Backlog', time: start - MINUTE }]);
  await sees('.notice a', ['Show them']);

  await click('.older');
  await sees(MESSAGES, newest(600, 600));
  await click('.older');
  await sees(MESSAGES, [...newest(600, 600), 'Backlog']);
  await sees('.older', []);
});

test('says when the server is away', async () => {
  const server = await serveShop({ args: ['--port', await quietPort()] });
  const { sees } = await open(viewerUrl(server, '?level=error'));
  await sees(MESSAGES, ['Declined']);
  await server.stop();
  await sees('[role=alert]', ['The server does not answer.']);
  await sees(MESSAGES, ['Declined']);
});

test('works by keyboard alone', async () => {
  const { page, sees, press } = await open(viewerUrl(await serveShop()));
  const FOCUSED = '.row:focus .message';
  await sees('.histogram strong', ['4 records']);
  await press('/');
  await page.keyboard.type('shop.');
  await sees(MESSAGES, ['Declined', 'Slow tea', 'Added tea']);
  await press('Escape', 'j', 'j');
  await sees(FOCUSED, ['Slow tea']);
  await press('Enter');
  await sees('.detail h2', ['Slow tea']);
  await press('ArrowDown');
  await sees('.detail h2', ['Added tea']);

  await press('Tab');
  expect(await page.$eval(':focus', (focused) => focused.ariaLabel)).toBe('Close');
  await press('Escape');
  await sees('.detail', []);
  await sees(FOCUSED, ['Added tea']);
  await press('Home');
  await sees(FOCUSED, ['Declined']);
  await press('p');
  await sees('.live', ['Paused']);
});

test('with --otlp it says where the records went', async () => {
  const collector = await listen((_, response) => response.end('{}'));
  const server = await startLogServer({ args: ['--otlp', `${collector.origin}/v1/logs`] });
  const { sees } = await open(viewerUrl(server));
  await sees('.blank code', [`${collector.origin}/v1/logs`]);
});
