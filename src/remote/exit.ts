import type { Batcher } from './batcher.js';
import { BYTES, type Chunk, COUNT, errorsFirst } from './chunk.js';
import type { Settings } from './options.js';
import { type Outbox, Phase } from './outbox.js';
import type { Sender } from './sender.js';
import type { Guard } from './transport.js';

/** All of a page's keepalive requests share 64 KiB, and the app may need some. */
const KEEPALIVE_BYTES = 60_000;
/** Enough to take a chunk of a hundred down to one record. */
const MAX_HALVINGS = 7;
/** For each hide. A wrapper around `fetch` that logs would have each request set off the next. */
const MAX_REQUESTS = 6;

/**
 * The way out of a page that is leaving.
 *
 * @internal
 */
export interface Exit {
  /** Sends what fits in the keepalive allowance, errors first. After `isHide`, a few more calls do so too. */
  sendAtHand(isHide?: boolean): void;
  /** Waits for the requests under way. */
  awaitAnswers(): Promise<unknown>;
}

export function createExit(
  settings: Settings,
  outbox: Outbox,
  batcher: Batcher,
  sender: Sender,
  guard: Guard,
): Exit {
  let answered: Promise<unknown> | undefined;
  let allowance = KEEPALIVE_BYTES;
  let requestsLeft = 0;

  return {
    awaitAnswers: async () => answered,

    sendAtHand(isHide) {
      if (isHide) requestsLeft = MAX_REQUESTS;
      if (!requestsLeft) return;
      const room = Math.min(allowance, batcher.roomFor());
      const batch: Chunk[] = [];
      let bytes = 0;
      let halvings = 0;
      function fill(chunk: Chunk): void {
        let size = chunk.storeKey[BYTES];
        // Another format may be far wordier than the stored text.
        if (bytes + size <= room) size = settings.format.measure?.(chunk.wireText as string) ?? size;
        if (bytes + size <= room) {
          bytes += size;
          batch.push(chunk);
        } else if (chunk.storeKey[COUNT] > 1 && halvings++ < MAX_HALVINGS) {
          outbox.halve(chunk).forEach(fill);
        }
      }
      for (const chunk of outbox.upTo(Phase.Sending).sort(errorsFirst)) if (chunk.wireText) fill(chunk);
      if (!batch.length) return;

      outbox.setPhase(Phase.Leaving, batch);
      allowance -= bytes;
      requestsLeft--;
      const earlier = answered;
      answered = guard(() => sender.sendBatch(batch, true)).then(() => {
        allowance += bytes;
        // In case the format threw.
        outbox.setPhase(Phase.Waiting, batch);
        // A page that has lived to see an answer can batch and back off again.
        requestsLeft = 0;
        return earlier;
      });
    },
  };
}
