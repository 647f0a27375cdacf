import { env } from 'cloudflare:workers';
import { AsyncLocalStorage } from 'node:async_hooks';
import { configure, getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { remoteAppender } from 'stowlog/remote';

configure({
  context: { app: 'demo-worker' },
  contextStorage: new AsyncLocalStorage(),
  appenders: [remoteAppender({ url: env.LOG_URL, headers: { authorization: `Bearer ${env.LOG_TOKEN}` } })],
});

const log = getLogger('shop.Worker');
log.info('Loaded');

async function sendReceipt(sku: string): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, 200));
  log.info('Sent the receipt, after the response', { sku });
}

export default withLogging(
  {
    async fetch(request, _env, context) {
      const { pathname, searchParams } = new URL(request.url);
      if (pathname === '/fail') throw new Error('Out of stock');
      if (pathname !== '/order') return new Response('Try /order?sku=A1 or /fail\n');

      const sku = searchParams.get('sku') ?? 'A1';
      log.info('Ordered', { sku });
      context.waitUntil(sendReceipt(sku));
      return Response.json({ ordered: sku });
    },
  },
  { requests: true },
);
