import type { Batcher } from './batcher.js';
import { BYTES, type Chunk, COUNT, errorsFirst } from './chunk.js';
import type { Settings } from './options.js';
import { type Outbox, Phase } from './outbox.js';
import type { Sender } from './sender.js';

/** All of a page's keepalive requests share 64 KiB, and the app may need some. */
const KEEPALIVE_BYTES = 60_000;
/** Enough to take a chunk of a hundred down to one record. */
const MAX_HALVINGS = 7;
/** A wrapper around `fetch` that logs would have each request set off the next. */
const MAX_REQUESTS = 6;

/**
 * The way out of a page that is leaving.
 *
 * @internal
 */
export interface Exit {
  /** Sends what fits in the keepalive allowance, errors first. Resolves to whether there was something. */
  sendAtHand(): Promise<unknown>;
  /** Waits for the requests under way. */
  awaitAnswers(): Promise<unknown>;
}

export function createExit({ format }: Settings, outbox: Outbox, batcher: Batcher, sender: Sender): Exit {
  const requests = new Set<Promise<unknown>>();
  let allowance = KEEPALIVE_BYTES;

  return {
    awaitAnswers: () => Promise.all(requests),

    async sendAtHand() {
      if (requests.size >= MAX_REQUESTS) return;
      const queue = outbox
        .upTo(Phase.Sending)
        .filter((chunk) => chunk.wireText)
        .sort(errorsFirst);
      const room = Math.min(allowance, batcher.roomFor());
      const batch: Chunk[] = [];
      let bytes = 0;
      let halvings = 0;
      for (let chunk = queue.shift(); chunk; chunk = queue.shift()) {
        let size = chunk.storeKey[BYTES];
        // Another format may be far wordier than the stored text.
        if (bytes + size <= room) size = format.measure?.(chunk.wireText as string) ?? size;
        if (bytes + size <= room) {
          bytes += size;
          batch.push(chunk);
        } else if (chunk.storeKey[COUNT] > 1 && halvings++ < MAX_HALVINGS) {
          queue.unshift(...outbox.halve(chunk));
        }
      }
      if (!batch.length) return;

      outbox.setPhase(Phase.Leaving, batch);
      allowance -= bytes;
      const request = sender.sendBatch(batch, true).finally(() => {
        allowance += bytes;
        requests.delete(request);
      });
      requests.add(request);
      await request;
      return true;
    },
  };
}
