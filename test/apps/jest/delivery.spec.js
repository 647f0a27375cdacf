const { configure, flush } = require('stowlog');
const { remoteAppender } = require('stowlog/remote');
const { addToCart } = require('./cart.js');

test('records are posted', async () => {
  jest.useFakeTimers();
  const fetch = jest.fn(async () => ({ status: 200, headers: new Headers(), text: async () => '' }));
  configure({ appenders: [remoteAppender({ url: '/logs', fetch })] });
  addToCart('A1');
  expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
  expect(fetch.mock.calls[0][1].body).toContain('"sku":"A1"');
});
