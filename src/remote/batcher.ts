import { BYTES, idOf, type Key, total } from './chunk.js';

export const BATCH_BYTES = 256 * 1024;
/** Fewer failures are an ordinary outage, which should not change the order of records. */
const SUSPECT_FAILURES = 4;
/** Chunks that other tabs settle would otherwise be remembered for ever. */
const MAX_REMEMBERED = 50_000;

/** Chooses batches, and learns from the answers how large they may be. */
export function createBatcher(maxBytes: number) {
  const failuresById = new Map<string, number>();
  const failuresOf = (key: Key) => failuresById.get(idOf(key)) ?? 0;
  let suspectLimit = 0;

  const batcher = {
    // A batch under way cannot be evicted, so it must leave room for newer records.
    limit: Math.min(BATCH_BYTES, maxBytes / 2),

    /**
     * The oldest chunks that fit, and at least one. Chunks that keep failing wait behind the others, in
     * batches that halve with each failure, until the one that the server chokes on is alone.
     */
    choose(free: Key[]): Key[] {
      const trusted = free.filter((key) => failuresOf(key) < SUSPECT_FAILURES);
      let room = trusted.length ? batcher.limit : Math.min(batcher.limit, suspectLimit);
      const candidates = trusted.length ? trusted : [...free].sort((a, b) => failuresOf(a) - failuresOf(b));
      return candidates.filter((key, index) => {
        room -= key[BYTES];
        return room >= 0 || !index;
      });
    },

    settled(keys: Key[]): void {
      for (const key of keys) failuresById.delete(idOf(key));
      suspectLimit = Math.max(suspectLimit, total(keys, BYTES) * 4);
    },

    failed(keys: Key[]): void {
      if (failuresById.size > MAX_REMEMBERED) failuresById.clear();
      for (const key of keys) failuresById.set(idOf(key), failuresOf(key) + 1);
      suspectLimit = total(keys, BYTES) / 2;
    },
  };
  return batcher;
}
