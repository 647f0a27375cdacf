// How the time to send a backlog from IndexedDB grows with its size, in Chromium.
import assert from 'node:assert/strict';
import { launchChromium } from '../support/chromium.js';
import { bundleProgram, startSite } from './browser-rig.js';
import { interleave, ROUNDS, rounded } from './measure.js';

const script = await bundleProgram(`
  import { configure, flush, getLogger } from 'stowlog';
  import { remoteAppender } from 'stowlog/remote';
  const log = getLogger('shop.Cart');
  globalThis.start = () => configure({ appenders: [remoteAppender({ url: '/logs', maxBytes: 2e7 })] });
  globalThis.fill = async (count, oneByOne) => {
    start();
    for (let n = 0; n < count; n++) {
      log.info('Added item ' + n + '.', { sku: 'A1' });
      if (oneByOne) await null;
    }
    while ((await flush()).pending < count);
  };

  const { get } = IDBObjectStore.prototype;
  const reads = new WeakMap();
  globalThis.mostRead = 0;
  IDBObjectStore.prototype.get = function (key) {
    reads.set(this.transaction, (reads.get(this.transaction) ?? 0) + (Array.isArray(key) ? key[5] : 0));
    mostRead = Math.max(mostRead, reads.get(this.transaction));
    return get.call(this, key);
  };`);

async function measure(browser, count, oneByOne) {
  const site = await startSite(script);
  const page = await browser.newPage();
  await page.goto(site.origin);
  site.status = 503;
  await page.evaluate((...args) => fill(...args), count, oneByOne);
  await page.reload();
  // Long enough for the last page's claims to lapse.
  await new Promise((resolve) => setTimeout(resolve, 3500));
  site.status = 200;
  const began = performance.now();
  await page.evaluate(() => start());
  await site.receive(count);
  const ms = performance.now() - began;
  assert.equal(site.messages.size, count);
  const mostRead = await page.evaluate(() => globalThis.mostRead);
  await page.close();
  site.close();
  return { ms, mostRead };
}

const browser = await launchChromium();
const table = {};
for (const [name, oneByOne] of [
  ['logged in bursts', false],
  ['logged a microtask apart', true],
]) {
  const { 3000: small, 30000: large } = await interleave([3000, 30_000], (count) =>
    measure(browser, count, oneByOne),
  );
  table[name] = {
    '3,000, ms': rounded(small.ms),
    '30,000, ms': rounded(large.ms),
    ratio: rounded(large.ms / small.ms),
    'most KiB read in one step': rounded(large.mostRead / 1024),
  };
}
await browser.close();
console.log(`Draining a backlog, medians of ${ROUNDS} rounds`);
console.table(table);
