import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from '../../support/chromium.js';
import { listen } from '../../support/listen.js';
import { run } from '../../support/run.js';
import { root, sourceAliases } from '../../support/source-aliases.js';

const app = mkdtempSync(join(tmpdir(), 'stowlog-app-'));
const write = (name, text) => writeFileSync(join(app, name), text);
let browser;

beforeAll(async () => {
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', app);
  // Copies of the two dependencies are put in place, so the install needs no network.
  for (const name of ['idb-keyval', 'tslib']) {
    cpSync(`${root}node_modules/${name}`, join(app, 'node_modules', name), { recursive: true });
  }
  write('package.json', '{}');
  const tarball = readdirSync(app).find((name) => name.endsWith('.tgz'));
  await run(app, 'npm', 'install', '--offline', '--no-audit', `./${tarball}`);
  write('server.mjs', "export * from 'stowlog/receiver'; export * from 'stowlog/node';");
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  rmSync(app, { recursive: true });
});

/** The installed receiver, beside the files of the app's folder. */
async function startServer() {
  const { createReceiver, toNodeListener } = await import(pathToFileURL(join(app, 'server.mjs')).href);
  const received = [];
  const receive = toNodeListener(createReceiver({ sink: (records) => received.push(...records) }));
  const { origin } = await listen((request, response) => {
    const file = join(app, request.url);
    if (request.url === '/logs') receive(request, response);
    else if (!existsSync(file)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { 'content-type': file.endsWith('.js') ? 'text/javascript' : 'text/html' })
        .end(readFileSync(file));
  });
  const expectArrival = () =>
    expect
      .poll(() => received)
      .toMatchObject([{ logger: 'shop.Cart', message: 'Added', fields: { sku: 'A1' } }]);
  return { origin, expectArrival };
}

const IMPORTS =
  "import { configure, getLogger } from 'stowlog'; import { remoteAppender } from 'stowlog/remote';";
const mainJob = (url) => `
  configure({ appenders: [remoteAppender({ url: '${url}', interval: 10 })] });
  getLogger('shop.Cart').info('Added', { sku: 'A1' });`;

async function openPage(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(url);
  return page;
}

test.each([
  ['job.mjs', IMPORTS],
  [
    'job.cjs',
    "const { configure, getLogger } = require('stowlog'); const { remoteAppender } = require('stowlog/remote');",
  ],
])('the main job runs from %s', async (file, imports) => {
  const { origin, expectArrival } = await startServer();
  write(file, imports + mainJob(`${origin}/logs`));
  await run(app, process.execPath, file);
  await expectArrival();
});

test('the main job runs from a Vite production build', async () => {
  const { origin, expectArrival } = await startServer();
  write('main.js', IMPORTS + mainJob('/logs'));
  write('index.html', '<script type="module" src="./main.js"></script>');
  await build({ root: app, base: './', configFile: false, logLevel: 'error' });
  await openPage(`${origin}/dist/index.html`);
  await expectArrival();
});

const SCRIPT = '/node_modules/stowlog/dist/stowlog.min.js';

test('the main job runs from the script tag', async () => {
  const { origin, expectArrival } = await startServer();
  const program = `const { configure, getLogger, remoteAppender } = stowlog; ${mainJob('/logs')}`;
  write('tag.html', `<script src="${SCRIPT}"></script><script>${program}</script>`);
  await openPage(`${origin}/tag.html`);
  await expectArrival();
});

test("every frame between the console and the caller is on a source map's ignore list", async () => {
  const { origin } = await startServer();
  write(
    'caller.html',
    `<script src="${SCRIPT}"></script><script>function buy() { stowlog.getLogger('a').info('Hi'); }</script>`,
  );
  const page = await openPage(`${origin}/caller.html`);
  const printed = new Promise((resolve) => page.once('console', resolve));
  await page.evaluate('stowlog.configure(); buy()');
  const frames = (await printed).stackTrace().map(({ url }) => url);
  expect(frames.find((url) => url !== origin + SCRIPT)).toBe(`${origin}/caller.html`);

  const dist = join(app, 'node_modules/stowlog/dist');
  const maps = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.map'));
  expect(maps).toEqual(expect.arrayContaining(['stowlog.min.js.map', join('esm', 'core', 'engine.js.map')]));
  for (const name of maps) {
    const { sources, ignoreList, x_google_ignoreList } = JSON.parse(readFileSync(join(dist, name)));
    expect(ignoreList ?? x_google_ignoreList ?? [], name).toEqual([...sources.keys()]);
  }
});

test('the ESM and the CJS copy share one configuration', async () => {
  write(
    'copies.mjs',
    `import { createRequire } from 'node:module';
     import { configure, getLogger } from 'stowlog';
     const other = createRequire(import.meta.url)('stowlog');
     const log = other.getLogger('cjs');
     configure({ appenders: [(record) => console.log(record.logger, other.getLogger === getLogger)] });
     log.info();`,
  );
  expect(await run(app, process.execPath, 'copies.mjs')).toBe('cjs false\n');
});

test('importing every entry reads no clock, draws no random number, and sets no timer or listener', async () => {
  write(
    'quiet.cjs',
    `const used = [];
     const watch = (owner, name) => { owner[name] = () => used.push(name); };
     for (const name of ['setTimeout', 'setInterval', 'queueMicrotask', 'addEventListener']) watch(globalThis, name);
     for (const [owner, name] of [[Date, 'now'], [Math, 'random'], [crypto, 'getRandomValues'], [process, 'on']]) watch(owner, name);
     for (const entry of ${JSON.stringify(Object.keys(sourceAliases))}) require(entry);
     require('node:fs').writeSync(1, JSON.stringify(used));`,
  );
  expect(await run(app, process.execPath, 'quiet.cjs')).toBe('[]');
});

test('the command is installed, and nothing but the two dependencies came with it', async () => {
  expect(await run(app, join(app, 'node_modules/.bin/stowlog'), '--help')).toContain('serve');
  const installed = readdirSync(join(app, 'node_modules')).filter((name) => !name.startsWith('.'));
  expect(installed).toEqual(['idb-keyval', 'stowlog', 'tslib']);
});
