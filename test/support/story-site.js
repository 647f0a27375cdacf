import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { toNodeListener } from 'stowlog/node';
import { createReceiver } from 'stowlog/receiver';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from './browser.js';
import { bundle } from './bundle.js';
import { listen } from './listen.js';
import { releasedScript } from './released.js';
import { root } from './source-aliases.js';

export const earlyScript = readFileSync(`${root}dist/early.js`, 'utf8');

const entries = [
  'stowlog',
  'stowlog/app',
  'stowlog/browser',
  'stowlog/config',
  'stowlog/filters',
  'stowlog/remote',
];
/** Puts the library's exports on the page's global object. */
const library = await bundle(
  `${entries.map((entry, index) => `import * as entry${index} from '${entry}';`).join('')}
  Object.assign(globalThis, ${entries.map((_, index) => `entry${index}`)});
  globalThis.log = entry0.getLogger('app');`,
  { format: 'iife' },
);

const byId = (a, b) => a.id.localeCompare(b.id, 'en', { numeric: true });

const PAGE = '<!doctype html><title>Shop</title><body><script src="/library.js"></script>';

/**
 * A new origin with a real receiver at `/logs`, an API at `/api/<status>` and `/api/hang`, and the given files.
 * Any other path is a page with the library.
 */
export async function startSite(given = {}, pageHeaders = {}) {
  const files = { '/library.js': library, '/released.js': releasedScript, ...given };
  const site = {
    isUp: true,
    records: [],
    /** What the API was asked. */
    calls: [],
    /** In the order in which each appender took them. A page that is hidden sends its errors first. */
    messages: () => site.records.toSorted(byId).map(({ message }) => message),
    /** Waits for a record, and returns all that have arrived. */
    async until(message) {
      await expect.poll(site.messages).toContain(message);
      return site.records;
    },
  };
  // If the port was used before, so was the origin, and its storage may hold an earlier test's records.
  const since = Date.now();
  const sink = (batch) => site.records.push(...batch.filter(({ time }) => time >= since));
  const receive = toNodeListener(createReceiver({ sink }));

  async function answerCall(request, response, status) {
    const { method, url, headers } = request;
    if (method !== 'OPTIONS') site.calls.push({ method, url, headers, body: await text(request) });
    const cors = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
    if (status !== 'hang')
      response.writeHead(method === 'OPTIONS' ? 204 : Number(status), cors).end('answer');
  }

  const { origin } = await listen((request, response) => {
    const [path] = request.url.split('?');
    if (path === '/logs' && site.isUp) receive(request, response);
    else if (path === '/logs') response.writeHead(503).end();
    else if (path.startsWith('/api/'))
      answerCall(request, response, path.slice(5)).catch(() => response.destroy());
    else if (/\.\w+$/.test(path))
      response.writeHead(files[path] ? 200 : 404, { 'content-type': 'text/javascript' }).end(files[path]);
    else
      response
        .writeHead(200, { 'content-type': 'text/html; charset=utf-8', ...pageHeaders })
        .end(files[path] ?? PAGE);
  });
  return Object.assign(site, { origin });
}

/** Starts one browser for the file. Returns a function that opens a tab until the test ends. */
export function useTabs() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async (url) => {
    const tab = await browser.open(url);
    onTestFinished(() => tab.close());
    return tab;
  };
}
