import { AsyncLocalStorage } from 'node:async_hooks';
import { createServer } from 'node:http';
import { configure, getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { toNodeListener } from 'stowlog/node';
import { remoteAppender } from 'stowlog/remote';

configure({
  context: { app: 'api' },
  contextStorage: new AsyncLocalStorage(),
  appenders: [remoteAppender({ url: process.env.LOG_URL })],
});

const placeOrder = withLogging(async (request) => {
  await request.text();
  getLogger('api.orders').info('Charging the card');
  throw new Error('Card declined');
});

const server = createServer(toNodeListener(placeOrder)).listen(0, '127.0.0.1', () =>
  process.send(`http://127.0.0.1:${server.address().port}`),
);
