import { flush, getLogger } from 'stowlog';
import { otlpFormat } from 'stowlog/otlp';
import { remoteAppender } from 'stowlog/remote';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { listen } from '../../support/listen.js';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => vi.unstubAllGlobals());

async function start(status, options) {
  const site = { status };
  const { origin } = await listen((request, response) => {
    if (site.status === 'reset') request.socket.resetAndDestroy();
    else response.writeHead(site.status, { location: '/login' }).end();
  });
  const url = `${origin}/logs`;
  const appender = remoteAppender({ url, ...options });
  const { errors } = recordLogs({ appenders: [appender] });
  onTestFinished(() => appender.setConsent('denied'));
  /** Makes some attempts, and resolves to all complaints so far. */
  async function attempt(count) {
    for (let index = 0; index < count; index++) {
      getLogger('app').info('Hello');
      await flush();
    }
    return errors.map(({ message }) => message.replace(url, 'URL'));
  }
  return Object.assign(site, { attempt });
}

test.each([
  [404, 'Check the url, redirects and limits.'],
  [405, 'Check the url, redirects and limits.'],
  [308, 'Check the url, redirects and limits.'],
  [415, 'Check the url, redirects and limits.'],
  [431, 'Check the url, redirects and limits.'],
  [401, 'Check headers and origins.'],
  [403, 'Check headers and origins.'],
])('%i goes to onError at the third attempt, and once', async (status, cure) => {
  const { attempt } = await start(status);
  const complaints = [`cannot deliver to URL: ${status}. ${cure}`];
  expect([await attempt(2), await attempt(1), await attempt(10)]).toEqual([[], complaints, complaints]);
});

test('so does a status for which OTLP drops the batch', async () => {
  expect(await (await start(401, { format: otlpFormat() })).attempt(3)).toEqual([
    expect.stringContaining('401'),
  ]);
});

test.each([
  ['throws', () => JSON.parse('{'), 'SyntaxError'],
  ['rejects', () => Promise.reject(new TypeError('Illegal invocation')), 'Illegal invocation'],
  ['returns nothing', () => {}, 'TypeError'],
])('so does a fetch option that %s', async (_, fetch, cause) => {
  const complaints = await (await start(200, { fetch })).attempt(3);
  expect(complaints).toEqual([expect.stringMatching(`^cannot deliver to URL: .*${cause}.*the fetch option`)]);
});

test.each([400, 'reset'])('%s, which may pass, takes twice as long', async (status) => {
  const { attempt } = await start(status);
  expect([await attempt(5), await attempt(1)]).toEqual([[], [expect.stringContaining('URL')]]);
});

test('a success starts the count again', async () => {
  const site = await start(404);
  for (const status of [404, 200, 404]) await Object.assign(site, { status }).attempt(3);
  expect(await site.attempt(0)).toHaveLength(2);
});

test.each([408, 429, 500, 503])('%i is an outage, and says nothing', async (status) => {
  expect(await (await start(status)).attempt(10)).toEqual([]);
});

test('nor does being offline', async () => {
  const { attempt } = await start('reset');
  vi.stubGlobal('navigator', { onLine: false });
  expect(await attempt(10)).toEqual([]);
});
