const { typesVersions } = require('stowlog/package.json');

test('every entry loads, although jsdom has no TextEncoder', () => {
  expect(typeof TextEncoder).toBe('undefined');
  for (const entry of Object.keys(typesVersions['*'])) expect(require(`stowlog/${entry}`)).toBeDefined();
});

test('under fake timers, flush settles during a send and twice at once, and leaves no timer', async () => {
  jest.useFakeTimers();
  const { configure, flush, getLogger } = require('stowlog');
  const { captureErrors, pageContext } = require('stowlog/browser');
  const { remoteAppender } = require('stowlog/remote');
  let answer;
  const fetch = () =>
    new Promise((resolve) => {
      answer = () => resolve({ status: 200, headers: new Headers(), text: async () => '' });
    });
  configure({ processors: [pageContext()], appenders: [remoteAppender({ url: '/logs', fetch })] });
  captureErrors();
  getLogger('app').error('Café closed');
  await jest.advanceTimersByTimeAsync(1);
  const flushes = Promise.all([flush(), flush()]);
  answer();
  expect(await flushes).toMatchObject([{ delivered: 1 }, { delivered: 1 }]);
  expect(jest.getTimerCount()).toBe(0);
});
