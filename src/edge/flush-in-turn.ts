import { flush } from '../core/engine/flush.js';

let isFlushing = false;
let isWanted = false;

/**
 * Flushes now, or once more after the flush under way, so that a busy server with a slow endpoint does not
 * pile up a flush for each request. Not for edge runtimes, where the request that is flushing may be cancelled.
 */
export async function flushInTurn(): Promise<void> {
  isWanted = true;
  if (isFlushing) return;
  isFlushing = true;
  while (isWanted) {
    isWanted = false;
    await flush();
  }
  isFlushing = false;
}
