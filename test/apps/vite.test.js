import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as vite from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startLogServer } from '../support/log-server.js';
import { quietPort } from '../support/quiet-port.js';
import { root } from '../support/source-aliases.js';
import { usePages, viewerUrl } from '../support/viewer-page.js';

const open = usePages();

/** A project of its own, which a test may edit, with the packed package and its dependencies installed. */
function createProject() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'stowlog-vite-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(`${root}test/apps/vite`, folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const name of ['stowlog', 'idb-keyval', 'tslib']) {
    cpSync(`${root}test/apps/node_modules/${name}`, join(folder, 'node_modules', name), { recursive: true });
  }
  return folder;
}

async function startBackend(folder, logUrl) {
  const env = { ...process.env, LOG_URL: logUrl };
  const child = fork(join(folder, 'backend.js'), { env, execArgv: [], silent: true });
  onTestFinished(() => child.kill());
  return (await once(child, 'message'))[0];
}

/** Starts the log server and the backend, and returns Vite's configuration for an app in front of them. */
async function setUp(mode) {
  const folder = createProject();
  const port = await quietPort();
  const origin = `http://127.0.0.1:${port}`;
  const logs = await startLogServer({ args: ['--origin', origin, '--source-maps', folder] });
  const proxy = { '/api': await startBackend(folder, `${logs.origin}/logs`) };
  vi.stubEnv('NODE_ENV', mode);
  vi.stubEnv('VITE_LOG_URL', `${logs.origin}/logs`);
  onTestFinished(() => vi.unstubAllEnvs());
  const server = { host: '127.0.0.1', port, strictPort: true, proxy };
  const config = { root: folder, configFile: false, logLevel: 'silent', server, preview: server };
  return { folder, origin, logs, config };
}

async function payAndThrow({ click, sees }) {
  await click('#pay');
  await sees('output', ['500']);
  await click('#receipt');
}

const storyAt = (origin) => [
  'Navigated to /',
  'Clicked <button#cart>',
  'Navigated to /cart',
  'Clicked <button#pay>',
  `POST ${origin}/api/orders 500`,
  'Clicked <button#receipt>',
  expect.stringMatching(/^TypeError: .*total/),
];

/** Goes from the page's error to its visit, and from the failed request to the server's side of it. */
async function expectStoryInViewer(logs, origin) {
  const viewer = await open(viewerUrl(logs, '?view=errors'));
  const { click, sees } = viewer;
  await click('.row ::-p-text(TypeError)');
  await click('::-p-text(Whole visit)');
  await sees('.step .message', storyAt(origin));

  await click('.step[data-level=warn]');
  await click('::-p-text(Whole trace)');
  await expect
    .poll(async () => (await viewer.texts('.row .message')).sort())
    .toEqual(['Charging the card', 'Error: Card declined', `POST ${origin}/api/orders 500`]);
  return viewer;
}

test('a Vite app with only startLogging shows an error with its story in the viewer', async () => {
  const { origin, logs, config } = await setUp('production');
  await vite.build({ ...config, build: { sourcemap: true } });
  const preview = await vite.preview(config);
  onTestFinished(() => preview.close());

  const app = await open(origin);
  await app.click('#cart');
  await payAndThrow(app);

  const { click, sees } = await expectStoryInViewer(logs, origin);
  await click('[aria-label^="Remove the filter traceId"]');
  await click('.row ::-p-text(TypeError)');
  await sees('.frames [open] mark', ["find('output').textContent = order.receipt.total;"]);
  expect(JSON.stringify(await logs.all())).not.toContain('SECRET');
});

test('hot reloading calls startLogging again, and nothing is doubled or lost', async () => {
  const { folder, origin, logs, config } = await setUp('development');
  const server = await (await vite.createServer(config)).listen();
  onTestFinished(() => server.close());

  const app = await open(origin);
  await app.page.waitForSelector('[data-starts="1"]');
  // An edit made before the page has connected would never reach it.
  await expect.poll(() => server.ws.clients.size).toBe(1);
  await app.click('#cart');
  // Two files, because Vite's watcher drops a change that closely follows another to the same one.
  const edits = [
    ['main.js', "version: '1.0.0'", "version: '1.0.1'"],
    ['shop.js', 'let order;', 'let order = {};'],
  ];
  for (const [index, [name, before, after]] of edits.entries()) {
    const file = join(folder, name);
    writeFileSync(file, readFileSync(file, 'utf8').replace(before, after));
    // A full reload would start the count again.
    await app.page.waitForSelector(`[data-starts="${index + 2}"]`);
  }
  await payAndThrow(app);

  await expectStoryInViewer(logs, origin);
  const records = (await logs.all({ 'field.app': 'shop' })).reverse();
  expect(records.map(({ message }) => message)).toEqual(storyAt(origin));
  expect(records.map(({ context }) => context.version)).toEqual([
    ...Array(3).fill('1.0.0'),
    ...Array(4).fill('1.0.1'),
  ]);
});
