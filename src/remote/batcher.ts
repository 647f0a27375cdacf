import { BYTES, type Chunk, firstThatFit, oldestFirst, total } from './chunk.js';
import { Verdict } from './verdict.js';

export const BATCH_BYTES = 256 * 1024;
/** So many failures are an ordinary outage, which should not change the order of records. */
const ORDINARY_FAILURES = 3;

/**
 * Chooses batches, and learns from the answers how large they may be.
 *
 * @internal
 */
export interface Batcher {
  /**
   * The oldest chunks that fit, and at least one. Chunks that keep failing wait behind the others, in
   * batches that halve with each failure, until the record that the server chokes on is alone.
   */
  choose(free: Chunk[]): Chunk[];
  /** The most bytes of a batch that starts with this chunk. */
  roomFor(first?: Chunk): number;
  learn(batch: Chunk[], verdict: Verdict): void;
}

const suspicion = (chunk?: Chunk) => Math.max((chunk?.failures ?? 0) - ORDINARY_FAILURES, 0);

export function createBatcher(maxBytes: number): Batcher {
  // A batch under way cannot be evicted, so it must leave room for newer records.
  let limit = Math.min(BATCH_BYTES, maxBytes / 2);
  let suspectLimit = 0;

  const roomFor = (first?: Chunk) => (suspicion(first) ? Math.min(limit, suspectLimit) : limit);

  return {
    roomFor,

    choose(free) {
      const [first] = free.sort((a, b) => suspicion(a) - suspicion(b) || oldestFirst(a, b));
      /** @inline */
      const alike = free.filter((chunk) => !suspicion(chunk) === !suspicion(first));
      return firstThatFit(alike, roomFor(first));
    },

    learn(batch, verdict) {
      /** @inline */
      const bytes = total(batch, BYTES);
      if (verdict === Verdict.Shrink) limit = bytes / 2;
      else suspectLimit = verdict === Verdict.Retry ? bytes / 2 : Math.max(suspectLimit, bytes * 4);
    },
  };
}
