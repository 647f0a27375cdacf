import { describe, expect, test } from 'vitest';
import { quietPort } from '../support/quiet-port.js';
import { startSite, useTabs } from '../support/story-site.js';

const open = useTabs();

/** A page whose records are in `records`. `xhr` there resolves once the request has ended. */
async function openPage(path = '/', files = {}) {
  const site = await startSite(files);
  const tab = await open(site.origin + path);
  await tab.evaluate(() => {
    globalThis.records = [];
    configure({ level: 'debug', appenders: [(record) => records.push(record)] });
    globalThis.xhr = (method, url, prepare) =>
      new Promise((resolve) => {
        const request = new XMLHttpRequest();
        request.onloadend = () => resolve(request.responseText);
        request.open(method, url);
        prepare?.(request);
        request.send('body');
      });
  });
  const lines = () => tab.evaluate(() => records.map(({ level, message }) => `${level} ${message}`));
  return { site, tab, lines, records: () => tab.evaluate(() => records) };
}

describe('captureRequests', () => {
  test.each(['fetch', 'xhr'])('%s: method, URL without query, status and duration', async (way) => {
    const { site, tab, lines, records } = await openPage();
    const closed = `http://127.0.0.1:${await quietPort()}/gone`;
    await tab.evaluate(
      async (name, unreachable) => {
        captureRequests();
        const send =
          name === 'xhr' ? xhr : (method, url) => fetch(url, { method, body: 'body' }).catch(() => {});
        for (const url of ['api/200?token=abc#top', '/api/404', '/api/503', unreachable])
          await send('post', url);
      },
      way,
      closed,
    );
    expect(await lines()).toEqual([
      `debug POST ${site.origin}/api/200 200`,
      `debug POST ${site.origin}/api/404 404`,
      `warn POST ${site.origin}/api/503 503`,
      `warn POST ${closed} failed`,
    ]);
    const [{ logger, fields }] = await records();
    expect(logger).toBe('browser.request');
    expect(fields).toEqual({
      method: 'POST',
      url: `${site.origin}/api/200`,
      status: 200,
      ms: expect.any(Number),
    });
    expect(site.calls[0]).toMatchObject({ url: '/api/200?token=abc', body: 'body' });
    expect(site.calls[0].headers).not.toHaveProperty('traceparent');
  });

  test('an abort is no failure and a time-out is, and the app gets the same reason as before', async () => {
    const { site, tab, lines } = await openPage();
    const reasons = await tab.evaluate(async () => {
      function abortOne() {
        const controller = new AbortController();
        const answer = fetch('/api/hang', { signal: controller.signal });
        controller.abort('own reason');
        return answer.catch(String);
      }
      const seen = [await abortOne(), captureRequests() && (await abortOne())];
      await fetch('/api/hang', { signal: AbortSignal.timeout(20) }).catch(() => {});
      await xhr('GET', '/api/hang', (request) => setTimeout(() => request.abort()));
      await xhr('GET', '/api/hang', (request) => Object.assign(request, { timeout: 20 }));
      return seen;
    });
    expect(reasons[1]).toBe(reasons[0]);
    const pair = [`debug GET ${site.origin}/api/hang aborted`, `warn GET ${site.origin}/api/hang timeout`];
    expect(await lines()).toEqual([...pair, ...pair]);
  });

  test('the answer is unread, a data URL is not logged, and a rejection stays unhandled', async () => {
    const { tab, lines } = await openPage('/', { '/reject.js': "fetch('http://127.0.0.1:1/')" });
    const seen = await tab.evaluate(async () => {
      captureRequests();
      const { value } = await (await fetch('data:,secret')).body.getReader().read();
      const unhandled = new Promise((resolve) => addEventListener('unhandledrejection', resolve));
      document.body.append(Object.assign(document.createElement('script'), { src: '/reject.js' }));
      const invalid = await fetch('http://').catch((error) => error.name);
      return [value.length, (await unhandled).reason.name, invalid];
    });
    expect(seen).toEqual([6, 'TypeError', 'TypeError']);
    expect((await lines())[0]).toBe('debug GET data: 200');
  });

  test('an XHR that is used again, or synchronously, gives a record each time', async () => {
    const { site, tab, lines } = await openPage();
    await tab.evaluate(async () => {
      captureRequests();
      const request = new XMLHttpRequest();
      await new Promise((resolve) => {
        request.onreadystatechange = () => {
          if (request.readyState < 4) return;
          request.onreadystatechange = null;
          request.open('GET', '/api/202', false);
          resolve(request.send());
        };
        request.open('GET', '/api/201');
        request.send();
      });
      request.open('GET', 'http://127.0.0.1:1/', false);
      await (async () => request.send())().catch(() => {});
    });
    expect(await lines()).toEqual([
      `debug GET ${site.origin}/api/201 201`,
      `debug GET ${site.origin}/api/202 202`,
      'warn GET http://127.0.0.1:1/ failed',
    ]);
  });

  test('listed origins get a traceparent unless they have one, and the rest of the request stays', async () => {
    const [{ site, tab, records }, listed, other] = [await openPage(), await startSite(), await startSite()];
    const own = `00-${'a'.repeat(32)}-${'b'.repeat(16)}-00`;
    await tab.evaluate(
      async (pattern, elsewhere, traceparent) => {
        captureRequests({ propagate: [location.origin, RegExp(`^${pattern}$`, 'g')] });
        const options = {
          method: 'PUT',
          body: 'body',
          headers: [['x-own', '1']],
          referrerPolicy: 'no-referrer',
        };
        await fetch('/api/200', Object.freeze(options));
        await fetch(new Request('/api/200', options));
        await xhr('PUT', '/api/200', (request) => request.setRequestHeader('x-own', '1'));
        await fetch('/api/200', { headers: { TraceParent: traceparent } });
        await xhr('PUT', '/api/200', (request) => request.setRequestHeader('TraceParent', traceparent));
        for (const origin of [pattern, pattern, elsewhere]) await fetch(`${origin}/api/200`);
      },
      listed.origin,
      other.origin,
      own,
    );
    expect(site.calls.slice(0, 3)).toMatchObject(
      Array(3).fill({ method: 'PUT', body: 'body', headers: { 'x-own': '1' } }),
    );
    expect(site.calls.slice(0, 2).map(({ headers }) => headers.referer)).toEqual([undefined, undefined]);
    const sent = [...site.calls, ...listed.calls, ...other.calls].map(({ headers }) => headers.traceparent);
    const fresh = expect.stringMatching(/^00-[\da-f]{32}-[\da-f]{16}-01$/);
    expect(sent).toEqual([fresh, fresh, fresh, own, own, fresh, fresh, undefined]);
    expect((await records()).map(({ fields }) => fields.traceId)).toEqual(
      sent.map((header) => header?.slice(3, 35)),
    );
  });

  test('our own requests are left out: a second copy’s, those behind a wrapper, and those for levels', async () => {
    const { site, tab, lines } = await openPage();
    await tab.evaluate(async () => {
      await new Promise((onload) =>
        document.body.append(
          Object.assign(document.createElement('script'), { src: '/released.js', onload }),
        ),
      );
      captureRequests();
      const watched = fetch;
      await new Promise((onError) => {
        configure({ level: 'debug', appenders: [(record) => records.push(record)], onError });
        watchLevels({ url: '/api/404' });
      });
      globalThis.fetch = async (...args) => {
        await new Promise((resolve) => setTimeout(resolve));
        return watched(new Request(...args));
      };
      for (const [message, make] of [
        ['current', remoteAppender],
        ['released', stowlog.remoteAppender],
      ]) {
        const remote = make({ url: `/logs?${message}` });
        remote({ time: Date.now(), level: 'info', kind: 'message', logger: 'app', thread: 'main', message });
        await remote.flush();
      }
    });
    expect(site.messages().sort()).toEqual(['current', 'released']);
    expect(await lines()).toEqual([]);
  });

  test('a second call doubles nothing, and undoing leaves a later wrapper in place', async () => {
    const { tab, lines } = await openPage();
    const isRestored = await tab.evaluate(async () => {
      const [original, send] = [fetch, XMLHttpRequest.prototype.send];
      captureRequests();
      const undo = captureRequests();
      await fetch('/api/200');
      const inner = fetch;
      const outer = (...args) => inner(...args);
      globalThis.fetch = outer;
      undo();
      await fetch('/api/200');
      return [fetch === outer, inner !== original, XMLHttpRequest.prototype.send === send];
    });
    expect(isRestored).toEqual([true, true, true]);
    expect(await lines()).toHaveLength(1);
  });
});

test('captureNavigation logs each new address, with a hash route but no query', async () => {
  const { tab, records } = await openPage('/shop?token=abc#access_token=abc');
  await tab.evaluate(async () => {
    const moved = (move) => new Promise((resolve) => addEventListener('popstate', resolve) ?? move());
    captureNavigation();
    const undo = captureNavigation();
    history.pushState(null, '', '/cart?coupon=A');
    history.replaceState(null, '', '/cart?coupon=B');
    await moved(() => Object.assign(location, { hash: '#/pay?card=4242' }));
    history.replaceState(null, '', '/done');
    undo();
    history.pushState(null, '', '/unseen');
  });
  expect(
    (await records()).map(({ logger, level, fields }) => [logger, level, fields.from, fields.to]),
  ).toEqual(
    [
      [null, '/shop'],
      ['/shop', '/cart'],
      ['/cart', '/cart#/pay'],
      ['/cart#/pay', '/done'],
    ].map((step) => ['browser.navigation', 'debug', ...step]),
  );
});

test('captureClicks describes the control, and never its text or value', async () => {
  const { tab, records } = await openPage();
  await tab.evaluate(() => {
    document.body.innerHTML = `
      <section data-log="checkout"><button id="pay" role="switch" title="Ann"><b>Pay Ann</b></button></section>
      <form><input name="id" value="Ann"></form><p>Ann</p><div></div>`;
    const find = (selector) => document.querySelector(selector);
    find('button').onclick = (event) => event.stopPropagation();
    const shadow = Object.assign(find('div').attachShadow({ mode: 'open' }), {
      innerHTML: '<a id="more">Ann</a>',
    });
    const undo = captureClicks();
    for (const element of [find('b'), find('input'), find('p'), shadow.firstChild]) element.click();
    dispatchEvent(new Event('click'));
    undo();
    find('p').click();
  });
  const logged = await records();
  expect(logged.map(({ message }) => message)).toEqual([
    'Clicked <button#pay> checkout',
    'Clicked <input>',
    'Clicked <p>',
    'Clicked <a#more>',
  ]);
  expect(logged[0]).toMatchObject({
    logger: 'browser.click',
    level: 'debug',
    fields: { tag: 'button', id: 'pay', role: 'switch', name: 'checkout' },
  });
  expect(JSON.stringify(logged)).not.toContain('Ann');
});

describe('startLogging', () => {
  const failing = { '/fail.js': "throw new Error('No cart, Bearer abc')" };
  const tellStory = async () => {
    document.body.appendChild(Object.assign(document.createElement('button'), { id: 'pay' })).click();
    history.pushState(null, '', '/pay');
    await fetch('/api/200');
    document.body.append(Object.assign(document.createElement('script'), { src: '/fail.js' }));
  };
  const story = ({ origin }) => [
    'Navigated to /',
    'Clicked <button#pay>',
    'Navigated to /pay',
    `GET ${origin}/api/200 200`,
    'Error: No cart, Bearer [Redacted]',
  ];

  test('an error arrives with its story, once, however often it was called', async () => {
    const site = await startSite(failing);
    const tab = await open(site.origin);
    await tab.evaluate(async () => {
      setContext({ user: 'ann' });
      const first = startLogging({ url: '/logs', app: 'shop', version: '1' });
      // Hot reloading may bring a new copy of the package too.
      await new Promise((onload) =>
        document.body.append(Object.assign(document.createElement('script'), { src: '/library.js', onload })),
      );
      startLogging({ url: '/logs', app: 'shop', version: '2' });
      first.stop();
    });
    await tab.evaluate(tellStory);
    const records = await site.until(story(site).at(-1));
    await tab.evaluate(() => flush());
    expect(site.messages().sort()).toEqual(story(site).sort());
    expect(records.at(-1).context).toEqual({
      app: 'shop',
      version: '2',
      user: 'ann',
      url: `${site.origin}/pay`,
      visit: expect.any(String),
    });
    expect(site.calls[0].headers.traceparent).toContain(records[3].fields.traceId);
  });

  test('level says what is sent without an error, and stop undoes everything', async () => {
    const site = await startSite();
    const tab = await open(site.origin);
    const seen = await tab.evaluate(async () => {
      const [original, own] = [fetch, []];
      const { stop } = startLogging({
        url: '/logs',
        level: 'warn',
        processors: [(record) => ({ ...record, fields: { token: 'added' } })],
        appenders: [({ message }) => own.push(message)],
      });
      log.info('held');
      log.warn('sent');
      stop();
      log.error('unheard');
      await flush();
      return [fetch === original, own];
    });
    expect(seen).toEqual([true, ['Navigated to /', 'held', 'sent']]);
    expect(site.records).toMatchObject([{ message: 'sent', fields: { token: '[Redacted]' } }]);
  });

  test('what waits for consent is sent once it is granted, even after a second call', async () => {
    const site = await startSite();
    const tab = await open(site.origin);
    await tab.evaluate(async () => {
      startLogging({ url: '/logs', consent: 'pending' });
      log.warn('first');
      globalThis.handle = startLogging({ url: '/logs', consent: 'pending' });
      log.warn('second');
      await flush();
    });
    expect(site.records).toEqual([]);
    await tab.evaluate(() => handle.setConsent('granted'));
    await expect.poll(() => site.messages().sort()).toEqual(['first', 'second']);
  });

  test('an old handle can deny, and a later call keeps the denial', async () => {
    const site = await startSite();
    const counts = await (await open(site.origin)).evaluate(() => {
      const first = startLogging({ url: '/logs', level: 'off' });
      startLogging({ url: '/logs' });
      first.setConsent('denied');
      startLogging({ url: '/logs' });
      log.error('denied');
      return flush();
    });
    expect([counts, site.records]).toEqual([{ delivered: 0, pending: 0, dropped: 1 }, []]);
  });

  test('works in a worker', async () => {
    const worker =
      "importScripts('/library.js'); startLogging({ url: '/logs' }); fetch('/api/200').then(() => { throw new Error('In a worker') })";
    const site = await startSite({ '/worker.js': worker });
    await (await open(site.origin)).evaluate(() => void new Worker('/worker.js'));
    await site.until('Error: In a worker');
    expect(site.messages()).toEqual([`GET ${site.origin}/api/200 200`, 'Error: In a worker']);
  });
});

test('devConsole hands the console live values, real errors and inert text', async () => {
  const { tab } = await openPage();
  const [message, failure] = await tab.evaluate(() => {
    const calls = [];
    console.info = console.error = (...args) => calls.push(args);
    configure({ processors: [redact()], appenders: [devConsole()] });
    getLogger('shop.Cart', 'c7').info('100%c \x1b[31m', { count: 12, password: 'hunter2' });
    const error = new TypeError('No cart', { cause: new RangeError('No session') });
    log.error(error);
    const shown = calls[1].at(-1);
    return [
      calls[0],
      [shown instanceof Error, `${shown}`, shown.stack === error.stack, shown.cause instanceof Error],
    ];
  });
  expect(message).toEqual([
    '%c%cCart[c7]%c 100%%c \\u001b[31m %o',
    expect.any(String),
    expect.stringContaining('background'),
    '',
    { count: 12, password: '[Redacted]' },
  ]);
  expect(failure).toEqual([true, 'TypeError: No cart', true, true]);
});
