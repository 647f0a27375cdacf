import { mkdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { batchOf, startLogServer } from '../support/log-server.js';
import { startNext } from '../support/next.js';
import { quietPort } from '../support/quiet-port.js';
import { root } from '../support/source-aliases.js';

/** Builds and starts the app with a `stowlog serve` of its own, for the tests of the enclosing block. */
function useApp(name) {
  const app = {};
  const undo = [];
  const cleanUp = (step) => undo.unshift(step);
  beforeAll(async () => {
    const port = await quietPort();
    const maps = `${root}test/apps/${name}/.next`;
    mkdirSync(maps, { recursive: true });
    const args = ['--origin', `http://127.0.0.1:${port}`, '--source-maps', maps];
    app.server = await startLogServer({ cleanUp, args });
    Object.assign(app, await startNext(name, { port, logUrl: `${app.server.origin}/logs`, cleanUp }));
  }, 300_000);
  afterAll(async () => {
    for (const step of undo) await step();
  });
  return Object.assign(app, {
    get: async (path, headers) => (await fetch(app.origin + path, { headers, redirect: 'manual' })).status,
    /** The stored records that pass `test`, oldest first. */
    records: async (test) => (await app.server.all()).filter(test).reverse(),
  });
}

describe('a Next.js app', () => {
  const app = useApp('next');
  const ofPath = (path) => app.records(({ fields }) => (fields?.path ?? fields?.route)?.startsWith(path));

  test.each([
    ['node', 'main'],
    ['edge', 'edge'],
    ['bare', 'edge'],
  ])('delivers every record of the %s route, and one for each failure', async (name, thread) => {
    const path = `/api/${name}`;
    const statuses = [];
    for (const sku of [...'abcdefghijkl', 'moved', 'unknown', 'broken'])
      statuses.push(await app.get(`${path}?sku=${sku}`));
    expect(statuses).toEqual([...Array(12).fill(200), 307, 404, 500]);

    const summary = async () =>
      (await ofPath(path)).map(({ message, fields }) => fields.sku ?? fields.status ?? message);
    const expected = [
      ...[...'abcdefghijkl'].flatMap((sku) => [sku, 200]),
      307,
      404,
      'Error: Out of stock',
      500,
    ];
    await expect.poll(summary).toEqual(expected);
    expect(new Set((await ofPath(path)).map((record) => record.thread))).toEqual(new Set([thread]));
  });

  test('delivers the record of a page that was prerendered in the build', async () => {
    expect(await app.records(({ message }) => message === 'Prerendered')).toHaveLength(1);
  });

  test('delivers the record of a page in the edge runtime', async () => {
    expect(await app.get('/near')).toBe(200);
    await expect
      .poll(() => app.records(({ logger }) => logger === 'shop.Near'))
      .toMatchObject([{ thread: 'edge' }]);
  });

  test('delivers every record of its middleware, with a status only where it answered', async () => {
    for (let index = 0; index < 11; index++) await app.get('/account', { cookie: 'session=1' });
    await app.get('/account');
    const statuses = async () => (await ofPath('/account')).map(({ fields }) => fields.status);
    await expect.poll(statuses).toEqual([...Array(11).fill(undefined), 401]);
    await expect.poll(() => app.records(({ message }) => message === 'Rendered')).toHaveLength(11);
  });

  test("delivers the browser's records, and shows each error once, at its source line", async () => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(app.origin);
    await expect.poll(() => app.records(({ message }) => message === 'Shown')).toHaveLength(1);
    await page.click('#pay');
    await page.click('#break');
    await page.waitForSelector('p[role=alert]');
    await browser.setCookie({ name: 'session', value: '1', domain: '127.0.0.1' });
    await page.goto(`${app.origin}/account?fail=1`);
    await page.waitForSelector('p[role=alert]');

    const errors = () =>
      app.records(({ error, fields }) => error && !(fields?.path ?? fields?.route)?.startsWith('/api'));
    await expect.poll(errors).toMatchObject([
      { logger: 'browser.uncaught', message: 'Error: Card declined' },
      { logger: 'react', message: expect.stringContaining('toFixed') },
      { logger: 'next', message: 'Error: No account', fields: { route: '/account' } },
    ]);
    const source = readFileSync(`${root}test/apps/next/app/cart.js`, 'utf8').split('\n');
    for (const [index, code] of ['Card declined', 'toFixed'].entries()) {
      const { stack } = (await errors())[index].error;
      const [{ original }] = (await (await app.server.request('stack', { body: { stack } })).json()).frames;
      expect(original.file).toMatch(/app\/cart\.js$/);
      expect(source[original.line - 1]).toContain(code);
    }
  });

  test('has a receiver that knows its own origin by Host', async () => {
    const statusFor = (origin) =>
      new Promise((resolve) => {
        const options = { method: 'POST', headers: { host: 'shop.test:8080', origin } };
        request(`${app.origin}/logs`, options, (response) => resolve(response.resume().statusCode)).end(
          JSON.stringify(batchOf([{ message: 'Own origin' }])),
        );
      });
    expect([await statusFor('http://shop.test:8080'), await statusFor('http://other.test')]).toEqual([
      200, 403,
    ]);
    await expect.poll(app.output).toContain('"message":"Own origin"');
  });

  test('prints no warning about stowlog', () => {
    expect(app.output()).not.toMatch(/stowlog:|not supported in the Edge Runtime/i);
  });
});

describe('a Next.js app with cacheComponents', () => {
  const app = useApp('next-prerender');

  test('builds with log calls in its prerender, and delivers their records', async () => {
    expect(app.output()).toContain('|Item|Prerendered A1');
    expect(app.output()).toMatch(/○ \/$/m);
    expect(app.output()).not.toContain('stowlog:');
    // Next.js renders a page twice.
    expect(await app.records(({ message }) => message === 'Listed')).toHaveLength(240);
  });

  test('delivers the records of its proxy', async () => {
    for (const cookie of ['session=1', '']) await app.get('/account', { cookie });
    const records = () => app.records(({ message }) => message === 'GET /account');
    await expect
      .poll(async () => (await records()).map(({ fields }) => fields.status))
      .toEqual([undefined, 401]);
  });

  test('delivers the records of prerenders that it makes while running, with their times', async () => {
    const before = Date.now();
    for (const sku of ['B2', 'C3']) {
      expect(await app.get(`/item/${sku}`)).toBe(200);
      const records = () => app.records(({ message }) => message === `Prerendered ${sku}`);
      await expect.poll(records).not.toEqual([]);
      expect(Math.abs((await records())[0].time - before)).toBeLessThan(60_000);
    }
  });

  test("renders a component that calls startLogging, which leaves the server's set-up alone", async () => {
    expect(await (await fetch(`${app.origin}/started/B2`)).text()).toContain('<p>Started B2</p>');
    const rendered = async (sku) => (await app.records(({ message }) => message === `Started ${sku}`))[0];
    // A1 was rendered in the build.
    for (const sku of ['A1', 'B2']) {
      await expect.poll(() => rendered(sku)).toBeDefined();
      expect((await rendered(sku)).context?.app).toBeUndefined();
      // Only the server's own set-up prints.
      await expect.poll(app.output).toContain(`|Started|Started ${sku}`);
    }
    expect(await app.records(({ logger }) => logger.startsWith('browser.'))).toEqual([]);
    expect(app.output()).not.toContain('stowlog:');
  });
});
