import { toNodeListener } from 'stowlog/node';
import { createReceiver } from 'stowlog/receiver';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { logCalls } from '../support/awkward-values.js';
import { engine, launchBrowser } from '../support/browser.js';
import { bundle } from '../support/bundle.js';
import { expectWithinLimits } from '../support/expect-within-limits.js';
import { listen } from '../support/listen.js';

const STRICT = { 'content-security-policy': "script-src 'self'" };
const scripts = { '/throws.js': 'throw new Error("From elsewhere");', '/broken.js': '\nlet = = 1;' };
let browser;

beforeAll(async () => {
  scripts['/app.js'] = await bundle("import './test/support/errors-app.js';", {
    format: 'iife',
    ignoreAnnotations: true,
  });
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Serves the app and a real receiver, on an origin of their own. */
async function serve(headers) {
  const records = [];
  const since = Date.now();
  // If the port was used before, so was the origin, and its outbox may hold an earlier test's records.
  const sink = (batch) => records.push(...batch.filter(({ time }) => time >= since));
  const receive = toNodeListener(createReceiver({ sink }));
  const { origin } = await listen((request, response) => {
    const { url } = request;
    if (url === '/logs') receive(request, response);
    else if (url.startsWith('/missing')) response.writeHead(404).end();
    else if (scripts[url])
      response.writeHead(200, { 'content-type': 'text/javascript; charset=utf-8' }).end(scripts[url]);
    else {
      response.writeHead(200, { 'content-type': 'text/html', ...headers });
      response.end(`<!doctype html><body>${url === '/blank' ? '' : '<script src="/app.js"></script>'}`);
    }
  });
  return { origin, records };
}

/** Opens the app, by default under a strict CSP. */
async function openApp({ headers = STRICT, path = '/', ...options } = {}) {
  const { origin, records } = await serve(headers);
  const tab = await browser.open(origin + path);
  onTestFinished(() => tab.close());
  await tab.evaluate((given) => start(given), options);
  return {
    origin,
    records,
    tab,
    play: (...args) => tab.evaluate((...scene) => play(...scene), ...args),
    /** Waits for `count` records, and makes sure that the page has no more to send. */
    async arrived(count) {
      await expect.poll(() => records.length).toBeGreaterThanOrEqual(count);
      await tab.evaluate(() => flush());
      expect(records).toHaveLength(count);
      expect(await tab.evaluate(() => failures)).toEqual([]);
      return records;
    },
  };
}

describe('captureErrors', () => {
  test('an uncaught error arrives whole, says where it happened, and prints its heading once', async () => {
    const { origin, tab, play, arrived } = await openApp({ path: '/cart?coupon=A#top' });
    await tab.evaluate(() => setContext({ user: 'ann' }));
    await play('throwError');
    const [record] = await arrived(1);
    expect(record).toMatchObject({
      level: 'error',
      kind: 'exception',
      logger: 'browser.uncaught',
      message: 'TypeError: No cart',
      error: { stack: expect.stringContaining('checkOut'), code: 'E1', cause: { message: 'No session' } },
      fields: { file: `${origin}/app.js`, line: expect.any(Number) },
      context: {
        app: 'shop',
        version: '1.4.0',
        user: 'ann',
        url: `${origin}/cart`,
        visit: expect.any(String),
      },
      client: { ip: '127.0.0.1', userAgent: expect.stringContaining('Mozilla') },
    });
    const [text] = await tab.evaluate(() => printed);
    expect(text.match(/No cart|No session/g)).toEqual(['No cart', 'No session']);
    expect(text).toMatch(/checkOut.*\n {4}Caused by: RangeError: No session\n.*checkOut/s);
    expect(await tab.evaluate(() => seenByApp)).toEqual([expect.stringContaining('No cart')]);
  });

  test('a rejection with anything, or nothing, gives a useful record', async () => {
    const expected = {
      error: { kind: 'exception', error: { name: 'RangeError', stack: expect.stringContaining('app.js') } },
      string: { message: 'Unhandled rejection: Out of stock' },
      object: { message: 'Unhandled rejection:', fields: { status: 503 } },
      event: {
        message: expect.stringMatching(
          /^Unhandled rejection: \{name: ProgressEvent, type: timeout, .*loaded: 0/,
        ),
      },
      response: { kind: 'exception', error: { name: 'HttpErrorResponse', status: 404 } },
      nothing: { message: 'Unhandled rejection: undefined' },
      function: { message: 'Unhandled rejection: [Function retry]' },
      revoked: { message: expect.stringMatching(/^Unhandled rejection: \[/) },
    };
    const { tab, play, arrived } = await openApp();
    for (const [index, [reason, record]] of Object.entries(expected).entries()) {
      await play('reject', reason);
      expect((await arrived(index + 1))[index]).toMatchObject({ logger: 'browser.rejection', ...record });
    }
    expect(await tab.evaluate(() => seenByApp)).toHaveLength(8);
  });

  test('a thrown value that is no Error gets no invented stack', async () => {
    const { play, arrived } = await openApp();
    await play('throwValue', 'string');
    await play('throwValue', 'nothing');
    expect((await arrived(2)).map(({ message, error }) => [message, error])).toEqual([
      ['Uncaught Out of stock', undefined],
      [expect.stringContaining('undefined'), undefined],
    ]);
  });

  test('a syntax error says where it is', async () => {
    const { origin, play, arrived } = await openApp();
    await play('addElement', 'script', { src: '/broken.js' });
    expect(await arrived(1)).toMatchObject([
      { error: { name: 'SyntaxError' }, fields: { file: `${origin}/broken.js`, line: 2 } },
    ]);
  });

  // Firefox, as it is driven here, hides nothing: it reports such an error like any other.
  test.skipIf(engine === 'firefox')(
    'an error in a script from another origin is marked as such',
    async () => {
      const other = await serve();
      const { play, arrived } = await openApp({ headers: {} });
      await play('addElement', 'script', { src: `${other.origin}/throws.js` });
      const [{ message, fields, error }] = await arrived(1);
      expect([message, fields, error]).toEqual(['Script error.', { crossOrigin: true }, undefined]);
    },
  );

  test('failed loads name the element and the URL, without its query', async () => {
    const { origin, play, arrived } = await openApp();
    await play('addElement', 'img', { id: 'logo', src: '/missing.png?Expires=1#top' });
    await play('addElement', 'div', {
      innerHTML: '<svg><image href="/missing.svg" width="9" height="9"/></svg>',
    });
    await play('addElement', 'script', { src: '/missing.js' });
    await play('addElement', 'link', { rel: 'stylesheet', href: '/missing.css' });
    expect((await arrived(4)).map(({ message }) => message).sort()).toEqual([
      'Failed to load <image> /missing.svg',
      `Failed to load <img#logo> ${origin}/missing.png`,
      `Failed to load <link> ${origin}/missing.css`,
      `Failed to load <script> ${origin}/missing.js`,
    ]);
  });

  test('a CSP violation arrives', async () => {
    const { play, arrived } = await openApp();
    await play('evaluateText');
    expect((await arrived(2)).find(({ logger }) => logger === 'browser.csp')).toMatchObject({
      level: 'warn',
      message: 'CSP violation: script-src eval',
      fields: { disposition: 'enforce' },
    });
  });

  test('a policy that objects to the log endpoint starts no loop', async () => {
    const headers = { 'content-security-policy-report-only': "connect-src 'none'; report-uri /missing" };
    const { origin, tab, records, arrived } = await openApp({ headers });
    await tab.evaluate(() => {
      addEventListener('securitypolicyviolation', (event) => seenByApp.push(event.type));
      log.info('First');
    });
    await arrived(2);
    // The second request, which carried the violation's record, was a violation too.
    await expect.poll(() => tab.evaluate(() => seenByApp.length)).toBeGreaterThanOrEqual(2);
    await arrived(2);
    expect(records[1].message).toBe(`CSP violation: connect-src ${origin}/logs`);
  });

  test('works in a worker', async () => {
    const { tab, play, arrived } = await openApp();
    await tab.evaluate(() => stop());
    await play('startWorker');
    const records = await arrived(2);
    expect(records.map(({ thread, logger, message }) => `${thread} ${logger} ${message}`).sort()).toEqual([
      'prices browser.rejection RangeError: Too many',
      'prices browser.uncaught TypeError: No cart',
    ]);
  });

  test('a second call adds nothing, and stopping leaves the app’s handlers in place', async () => {
    const { tab, play, arrived } = await openApp();
    await tab.evaluate(() => void captureErrors());
    await play('throwError');
    await arrived(1);
    await tab.evaluate(() => stop());
    await play('throwError');
    await play('reject', 'error');
    await expect.poll(() => tab.evaluate(() => seenByApp)).toHaveLength(3);
    await arrived(1);
  });
});

test('an error arrives after its history, and without secrets', async () => {
  const { tab, play, arrived } = await openApp();
  await play('failAfterSteps');
  const records = await arrived(3);
  expect(records.map(({ message }) => message)).toEqual([
    'Opened the cart',
    'Paying',
    'Error: POST https://[Redacted]@pay.example/ failed',
  ]);
  expect(JSON.stringify([records, await tab.evaluate(() => printed)])).not.toContain('hunter2');
});

test('errors from another realm are whole', async () => {
  const { play, arrived } = await openApp();
  await play('logForeignErrors');
  const [{ error }] = await arrived(1);
  expect(error).toMatchObject({
    name: 'AggregateError',
    message: 'Both failed',
    stack: expect.stringContaining('logForeignErrors'),
    cause: 503,
    errors: [
      { name: 'TypeError', message: 'One' },
      { name: 'AbortError', message: 'Two' },
    ],
  });
});

test('console calls arrive', async () => {
  const { tab, arrived } = await openApp();
  await tab.evaluate(() => {
    const stopConsole = captureConsole();
    console.warn('%c%s left', 'color: red', 2, { sku: 'A1' });
    stopConsole();
    console.warn('Not captured');
  });
  expect(await arrived(1)).toMatchObject([{ logger: 'console', message: '2 left', fields: { sku: 'A1' } }]);
});

test('a throttle’s count arrives when the page is left', async () => {
  const { origin, tab, records } = await openApp({ throttling: { limit: 2, per: 3_600_000 } });
  await tab.evaluate(() => {
    for (let frame = 0; frame < 500; frame++) log.error('No cart');
  });
  await expect.poll(() => records).toHaveLength(2);
  await tab.goto(`${origin}/blank`);
  await expect
    .poll(() => records.map(({ fields }) => fields?.throttled))
    .toEqual([undefined, undefined, 498]);
});

describe('pageContext', () => {
  test('has the URL at the time of the call, with the parts that were asked for', async () => {
    const { origin, tab, arrived } = await openApp({
      path: '/cart?token=abc&page=2#top',
      page: { query: true },
    });
    await tab.evaluate(() => {
      log.info('Before');
      history.pushState(null, '', '/pay');
      log.info('After');
    });
    expect((await arrived(2)).map(({ context }) => context.url)).toEqual([
      `${origin}/cart?token=[Redacted]&page=2`,
      `${origin}/pay`,
    ]);
  });

  test('a visit lasts through page loads, and another tab has its own', async () => {
    const { origin, tab, records, arrived } = await openApp();
    const startAndLog = () => {
      start();
      log.info('Loaded');
      return flush();
    };
    await tab.evaluate(() => log.info('Loaded'));
    await arrived(1);
    await tab.goto(`${origin}/`);
    await tab.evaluate(startAndLog);
    const second = await browser.open(origin);
    onTestFinished(() => second.close());
    await second.evaluate(startAndLog);
    await expect.poll(() => records).toHaveLength(3);
    const [first, reloaded, other] = records.map(({ context }) => context.visit);
    expect(reloaded).toBe(first);
    expect(other).not.toBe(first);
  });
});

describe('noise', () => {
  /** Noise waits in the flight recorder, so an error has to follow it. */
  async function expectNoise({ tab, play, arrived }, count) {
    await expect.poll(() => tab.evaluate(() => printed.length)).toBe(count);
    await play('throwError');
    const records = await arrived(count + 1);
    expect(records.map(({ logger, level }) => `${logger} ${level}`)).toEqual([
      ...Array(count).fill('browser.noise debug'),
      'browser.uncaught error',
    ]);
    return records;
  }

  test('a ResizeObserver’s notice is noise', async () => {
    const app = await openApp();
    await app.play('resizeInObserver');
    expect((await expectNoise(app, 1))[0].message).toContain('ResizeObserver');
  });

  test('so is an error whose frames all belong to extensions', async () => {
    const app = await openApp();
    await app.play('rejectFrom', ['chrome-extension://abc/a.js', 'chrome-extension://abc/b.js']);
    await app.play('rejectFrom', ['moz-extension://abc/a.js']);
    await app.play('rejectFrom', ['webkit-masked-url://hidden/']);
    await expectNoise(app, 3);
  });

  test('ignore adds messages and scripts, until it is undone', async () => {
    const app = await openApp();
    await app.tab.evaluate(
      () => void captureErrors({ ignore: ['Out of', /^https:\/\/ads\.example\/.*js$/g, 'missing-ad'] }),
    );
    await app.play('throwValue', 'string');
    await app.play('rejectFrom', ['https://ads.example/a.js']);
    await app.play('rejectFrom', ['https://ads.example/b.js']);
    await app.play('addElement', 'script', { src: '/missing-ad.js' });
    await expectNoise(app, 4);
    await app.tab.evaluate(() => stop() ?? void captureErrors());
    await app.play('throwValue', 'string');
    expect((await app.arrived(6))[5].logger).toBe('browser.uncaught');
  });

  test('an error with one frame of the app’s is not, and nor is a chunk that fails to load', async () => {
    const { origin, play, arrived } = await openApp();
    await play('rejectFrom', ['chrome-extension://abc/a.js', `${origin}/app.js`]);
    await play('importChunk', '/missing-chunk.js');
    expect(await arrived(2)).toMatchObject(Array(2).fill({ logger: 'browser.rejection', level: 'error' }));
  });
});

test('the platform’s errors and events keep their data', async () => {
  const { play, arrived } = await openApp();
  await play('logPlatformValues');
  const [{ fields }, { error }] = await arrived(2);
  expect(fields).toMatchObject({
    close: { name: 'CloseEvent', type: 'close', code: 4001, reason: 'Kicked' },
    failure: { name: 'ErrorEvent', message: 'Broke', lineno: 3, error: { name: 'RangeError' } },
    key: '[KeyboardEvent keydown]',
    storage: '[StorageEvent storage]',
    aborted: { name: 'AbortError', message: 'Stopped', code: 20 },
  });
  expect(error).toMatchObject({ name: 'MediaError', code: 4 });
  expect(Object.keys(error)).not.toContain('MEDIA_ERR_DECODE');
  // Each of these is there in the engines that have it.
  expect(fields.instant ?? '2020-01-01T00:00:00Z').toBe('2020-01-01T00:00:00Z');
  if (engine === 'chromium')
    expect(fields.both).toMatchObject({ error: { message: 'Closing' }, suppressed: { message: 'Using' } });
});

test('any value can be logged, under a strict CSP', async () => {
  const other = await serve();
  const { records, play, arrived } = await openApp();
  await play('logValues', other.origin);
  await expect.poll(() => records.at(-1)?.message, { timeout: 50_000 }).toBe('Done');
  await arrived(records.at(-1).fields.count * Object.keys(logCalls).length + 1);

  const values = records.filter(({ kind }) => kind === 'object').map(({ logger, value }) => [logger, value]);
  expect(Object.fromEntries(values)).toMatchObject({
    window: '[Window]',
    'a cross-origin frame': expect.stringMatching(/^\[\w+\]$/),
    'a node with framework state': '<button#pay>',
    'a NodeList': ['<button#pay>'],
    'a Request': `[Request POST ${other.origin}/orders]`,
    Headers: { accept: 'text/plain', authorization: '[Redacted]' },
    FormData: { size: 'S', 'size#2': 'M', password: '[Redacted]' },
    'an event': expect.stringContaining('click'),
    'a throwing getter': { broken: '[Unreadable]', sibling: 1 },
    'a reactive Proxy': { items: [{ sku: 'A1' }] },
  });
  expect(JSON.stringify(records)).not.toMatch(/hunter2|cardNumber/);
  for (const record of records) expectWithinLimits(record, `${record.logger} as ${record.instance}`);
});
