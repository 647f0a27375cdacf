import { readFileSync } from 'node:fs';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { launchChromium } from '../support/chromium.js';
import { startEndpoint } from '../support/endpoint.js';
import { root } from '../support/source-aliases.js';

let browser;
beforeAll(async () => {
  vi.stubEnv('NODE_ENV', 'production');
  browser = await launchChromium();
});
afterAll(() => browser?.close());

const folderOf = (name) => `${root}test/apps/${name}`;

async function withVite(name) {
  const { output } = await vite.build({
    root: folderOf(name),
    configFile: false,
    logLevel: 'error',
    build: { write: false },
  });
  return Object.fromEntries(output.map((file) => [`/${file.fileName}`, file.code ?? file.source]));
}

async function withEsbuild(name) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [`${folderOf(name)}/main.js`],
    bundle: true,
    format: 'esm',
    // zone.js cannot follow a native `await`, so Angular's own builder turns it into `then` as well.
    supported: { 'async-await': false },
    write: false,
  });
  return { '/index.html': readFileSync(`${folderOf(name)}/index.html`), '/main.js': outputFiles[0].text };
}

async function open(files) {
  const site = await startEndpoint(files);
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const printed = [];
  page.on('pageerror', ({ message }) => printed.push(message));
  page.on('console', (line) => printed.push(line.args().at(-1)?.remoteObject().description ?? line.text()));
  await page.goto(`${site.origin}/index.html`);
  await page.waitForSelector('button');
  return { site, page, printed };
}

/** Makes the app fail in each place. Each error must arrive once, from its logger, and be in the console once. */
async function expectErrors({ site, page, printed }, loggers) {
  const errors = () => site.unique().filter(({ error }) => error);
  for (const [index, place] of Object.keys(loggers).entries()) {
    await page.click(`#${place}`);
    await expect.poll(() => errors().length).toBeGreaterThan(index);
    await expect.poll(() => printed.filter((line) => line.includes(`Failed in ${place}`))).toHaveLength(1);
  }
  expect(errors().map(({ logger, error }) => [error.message, logger])).toEqual(
    Object.entries(loggers).map(([place, logger]) => [`Failed in ${place}`, logger]),
  );
  return errors();
}

test('React, built by Vite', async () => {
  const app = await open(await withVite('react'));
  const errors = await expectErrors(app, { handler: 'browser.uncaught', boundary: 'react', render: 'react' });
  for (const { fields } of errors.slice(1)) expect(fields.componentStack).toContain('at ');
});

test('Vue, built by Vite', async () => {
  const app = await open(await withVite('vue'));
  const errors = await expectErrors(app, { handler: 'vue', timer: 'browser.uncaught', render: 'vue' });
  expect(errors[0].fields.component).toBe('Cart');
});

test('Angular with zone.js, where delivery sets off no change detection', async () => {
  const app = await open(await withEsbuild('angular'));
  await app.page.click('#log');
  const checks = () => app.page.evaluate(() => globalThis.checks);
  const afterClick = await checks();
  await expect.poll(app.site.messages).toEqual(['Clicked']);
  expect(await checks()).toBe(afterClick);
  await expectErrors(app, { handler: 'angular', timer: 'angular', outside: 'browser.uncaught' });
});
