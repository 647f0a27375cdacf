import { getLogger, setContext } from 'stowlog';
import { pageContext } from 'stowlog/browser';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');

// A page without `sessionStorage`, as in a sandboxed frame. test/browser has the real thing.
beforeEach(() => {
  vi.stubGlobal('document', {});
  vi.stubGlobal('location', new URL('https://ann:abc@shop.example/cart?page=2#top'));
  vi.stubGlobal('sessionStorage', undefined);
});
afterEach(() => vi.unstubAllGlobals());

test.each([
  [{}, ''],
  [{ query: true }, '?page=2'],
  [{ fragment: true }, '#top'],
])('%j keeps %j of the URL, and never its credentials', (options, rest) => {
  const { records } = recordLogs({ processors: [pageContext(options)] });
  log.info('Hello');
  expect(records[0].context.url).toBe(`https://shop.example/cart${rest}`);
});

test('the context is the same object until the URL or the app’s context changes, and the visit lasts', () => {
  const { records } = recordLogs({ processors: [pageContext()] });
  log.info('First');
  location.hash = '#bottom';
  log.info('Same page');
  location.pathname = '/pay';
  log.info('Next page');
  setContext({ user: 'ann' });
  log.info('Signed in');
  const [first, same, , last] = records.map(({ context }) => context);
  expect(same).toBe(first);
  expect(first).toEqual({ url: 'https://shop.example/cart', visit: expect.stringMatching(/^[\da-f]{16}$/) });
  expect(last).toEqual({ url: 'https://shop.example/pay', visit: first.visit, user: 'ann' });
});

test('the app’s own visit wins', () => {
  const { records } = recordLogs({ processors: [pageContext()], context: { visit: 'v1' } });
  log.info('Hello');
  expect(records[0].context.visit).toBe('v1');
});

test('a wrong option is named', () => {
  expect(() => pageContext({ hash: true })).toThrow('"hash"');
});
