// The tea shop's backend, whose payment provider is always down.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { configure, getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { remoteAppender } from 'stowlog/remote';

const log = getLogger('api.orders');

export function startApiLogging(url: string): void {
  configure({
    context: { app: 'tea-api' },
    // Carries the request's `traceId` across `await`.
    contextStorage: new AsyncLocalStorage(),
    appenders: [remoteAppender({ url })],
  });
}

async function charge(): Promise<void> {
  await pause(40);
  throw new Error('The payment provider did not answer');
}

export const placeOrder = withLogging(async (request: Request) => {
  const { items }: { items: string[] } = await request.json();
  log.info('Charging the card', { items });
  try {
    await charge();
    return Response.json({ receipt: { items } });
  } catch (error) {
    log.errorException(error);
    return Response.json({}, { status: 502 });
  }
});
