import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { launchBrowser } from './browser.js';
import { bundle } from './bundle.js';
import { startEndpoint } from './endpoint.js';

const script = await bundle(readFileSync(new URL('delivery-app.js', import.meta.url), 'utf8'), {
  format: 'iife',
});

const files = {
  '/': '<!doctype html><title>App</title><script src="/app.js"></script>',
  '/app.js': script,
};

export const numbered = (count, prefix = '') =>
  Array.from({ length: count }, (_, index) => `${prefix}${index}`);

/** A new endpoint that serves the test app too. Its port makes it a new origin, with empty storage. */
export const startSite = () => startEndpoint(files);

/** Starts one browser for the file. Returns a function that opens the app in a tab and configures it. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async function visit(site, options) {
    const tab = await browser.open(site.origin);
    onTestFinished(() => tab.close());
    if (options !== false) await tab.evaluate((given) => start(given), options ?? {});
    return tab;
  };
}
