import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

/** Starts one Chromium for the file. Returns a function that opens a page in a profile of its own. */
export function usePages() {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async (url, viewport = { width: 1280, height: 800 }) => {
    const profile = await browser.createBrowserContext();
    onTestFinished(() => profile.close());
    const page = await profile.newPage();
    await page.setViewport(viewport);
    const problems = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => {
      if (/Content Security Policy|Trusted/.test(message.text())) problems.push(message.text());
    });
    await page.goto(url);
    return drive(page, problems);
  };
}

/** What a test does with a page. `problems` lists its uncaught errors and CSP violations. */
export function drive(page, problems) {
  const texts = (selector) =>
    page.$$eval(selector, (elements) => elements.map((each) => each.textContent.trim()));
  return {
    page,
    problems,
    texts,
    /** Waits until the elements that match have these texts. */
    sees: (selector, expected) => expect.poll(() => texts(selector)).toEqual(expected),
    click: (selector) => page.locator(selector).click(),
    /** Types into a box that is empty. */
    type: async (selector, text) => (await page.waitForSelector(selector)).type(text),
    press: async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    },
    query: () => page.evaluate(() => Object.fromEntries(new URLSearchParams(location.search))),
  };
}

/** The address that logs in to a server from `startLogServer`. */
export const viewerUrl = ({ origin, token }, query = '') => `${origin}/${query}#token=${token}`;
