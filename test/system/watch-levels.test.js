import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { EdgeRuntime } from 'edge-runtime';
import { Miniflare } from 'miniflare';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { launchChromium } from '../support/chromium.js';
import { listen } from '../support/listen.js';

const IMPORTS = `
  import { configure, getLogger } from 'stowlog';
  import { watchLevels } from 'stowlog/config';
  configure();
  const isDebugOn = () => getLogger('shop').wouldLog('debug');`;

/** Allows other origins and no more: it answers no preflight and does not expose its ETag. */
async function serveLevels() {
  const state = { level: 'debug', requests: [] };
  const { origin } = await listen(({ method, url, headers }, response) => {
    const etag = `"${state.level}"`;
    const status = headers['if-none-match'] === etag ? 304 : 200;
    state.requests.push(`${method} ${url} ${status}`);
    response.writeHead(status, { etag, 'access-control-allow-origin': '*', 'cache-control': 'max-age=3600' });
    response.end(JSON.stringify({ level: state.level }));
  });
  return Object.assign(state, { url: `${origin}/levels` });
}

test('a page follows another origin with ETags, and needs no preflight', async () => {
  const server = await serveLevels();
  const script = await bundle(`${IMPORTS}
    globalThis.isDebugOn = isDebugOn;
    watchLevels({ url: '${server.url}', interval: 20, query: { userId: 42 } });`);
  const { origin } = await listen((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(`<script type="module">${script}</script>`),
  );
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(origin);

  await expect.poll(() => server.requests.at(-1)).toContain('304');
  expect(await page.evaluate('isDebugOn()')).toBe(true);
  server.level = 'warn';
  await expect.poll(() => page.evaluate('isDebugOn()')).toBe(false);
  expect(new Set(server.requests)).toEqual(
    new Set(['GET /levels?userId=42 200', 'GET /levels?userId=42 304']),
  );
});

test('a worker starts a watcher at module scope, and refreshes it on each request', async () => {
  const server = await serveLevels();
  const script = await bundle(`${IMPORTS}
    const levels = watchLevels({ url: '${server.url}', interval: 50 });
    export default {
      fetch(request, env, context) {
        context.waitUntil(levels.refresh());
        return Response.json(isDebugOn());
      },
    };`);
  const worker = new Miniflare({ script, modules: true, cf: false, compatibilityDate: '2024-01-01' });
  onTestFinished(() => worker.dispose());
  await worker.ready;
  expect(server.requests).toEqual([]);

  const isDebugOn = async () => (await worker.dispatchFetch('http://localhost/')).json();
  await expect.poll(async () => (await isDebugOn()) && server.requests.at(-1)).toBe('GET /levels 304');
  server.level = 'warn';
  await expect.poll(isDebugOn).toBe(false);
});

test("Vercel's runtime polls once for many requests", async () => {
  const server = await serveLevels();
  const program = `${IMPORTS}
    const levels = watchLevels({ url: '${server.url}', interval: 1e6 });
    globalThis.handle = () => levels.refresh().then(isDebugOn);`;
  const runtime = new EdgeRuntime({ initialCode: await bundle(program, { format: 'iife' }) });
  await runtime.evaluate('Promise.all([handle(), handle()])');
  expect(await runtime.evaluate('handle()')).toBe(true);
  expect(server.requests).toEqual(['GET /levels 200']);
});

test('a Node script ends although it is still watching', async () => {
  const server = await serveLevels();
  const script = await bundle(`${IMPORTS}
    await watchLevels({ url: '${server.url}' }).refresh();
    console.log(isDebugOn());`);
  const running = promisify(execFile)(process.execPath, ['--input-type=module']);
  onTestFinished(() => void running.child.kill());
  running.child.stdin.end(script);
  expect((await running).stdout).toBe('true\n');
});
