import { env } from 'cloudflare:workers';
import { AsyncLocalStorage } from 'node:async_hooks';
import { configure, flush, getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { remoteAppender } from 'stowlog/remote';

configure({
  contextStorage: new AsyncLocalStorage(),
  appenders: [remoteAppender({ url: env.LOG_URL, headers: { authorization: `Bearer ${env.LOG_TOKEN}` } })],
});

const log = getLogger('worker');
if (env.GREETING) log.info(env.GREETING);

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const routes = {
  quiet() {},

  log(name) {
    log.info(name);
  },

  async overlap(name, context) {
    log.info('before', { name });
    await pause(name % 17);
    log.info('after', { name });
    context.waitUntil(pause(name % 13).then(() => log.info('background', { name })));
  },

  background(_name, context) {
    log.info('handler');
    context.waitUntil(pause(50).then(() => log.info('background')));
  },

  stuck(_name, context) {
    log.info('handler');
    context.waitUntil(pause(600_000));
  },

  async throw() {
    throw new RangeError('Out of stock');
  },

  stream(_name, context) {
    const { readable, writable } = new TransformStream();
    const upstream = fetch(env.UPSTREAM).then(({ body }) => body.pipeTo(writable));
    context.waitUntil(upstream.then(() => log.info('streamed')));
    return new Response(readable, { status: 201, headers: { 'content-type': 'text/event-stream' } });
  },

  socket(_name, context) {
    const [client, server] = Object.values(new WebSocketPair());
    server.accept();
    server.addEventListener('message', ({ data }) => {
      server.send(`echo ${data}`);
      log.info(data);
      context.waitUntil(flush());
    });
    log.info('upgraded');
    return new Response(null, { status: 101, webSocket: client });
  },

  context(_name, context) {
    context.passThroughOnException();
    return Response.json([context.constructor.name, context.props]);
  },
};

const handlers = {
  async fetch(request, _env, context) {
    const [, route, name] = new URL(request.url).pathname.split('/');
    return (await routes[route](name, context)) ?? new Response('ok');
  },
  scheduled: () => log.info('tick'),
  queue: ({ messages }) => log.info(messages[0].body),
};

export default env.WITHOUT_CONTEXT
  ? { fetch: (request) => withLogging(handlers.fetch)(request) }
  : withLogging(handlers, { requests: env.REQUESTS });
