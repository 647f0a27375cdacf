import { BYTES, type Key, total, URGENT } from './chunk.js';

/** The keys that fit in `room` bytes, taken in order. One that is too large does not block the rest. */
export function fill(keys: Key[], room: number): Key[] {
  return keys.filter((key) => {
    const fits = key[BYTES] <= room;
    if (fits) room -= key[BYTES];
    return fits;
  });
}

/** What must go for `all` to be within `maxBytes`: the oldest of `free` first, and errors last. */
export function overflow(all: Key[], free: Key[], maxBytes: number): Key[] {
  let excess = total(all, BYTES) - maxBytes;
  return [...free]
    .sort((a, b) => a[URGENT] - b[URGENT])
    .filter((key) => {
      const goes = excess > 0;
      excess -= key[BYTES];
      return goes;
    });
}

/**
 * The next batch: the oldest chunks that fit, and at least one. Chunks that keep failing wait behind the
 * others and travel in ever smaller batches, until the one that the server chokes on is alone.
 */
export function nextBatch(free: Key[], limit: number, failuresOf: (key: Key) => number): Key[] {
  // An outage of a few attempts casts no suspicion, so it does not change the order.
  const suspicion = (key: Key) => failuresOf(key) >> 2;
  const least = Math.min(...free.slice(0, WINDOW).map(suspicion));
  let room = limit / 16 ** least;
  return free
    .filter((key) => suspicion(key) === least)
    .filter((key, index) => {
      room -= key[BYTES];
      return room >= 0 || !index;
    });
}

/** How many keys a sender looks at: more than a batch holds, and few enough to keep draining linear. */
export const WINDOW = 2500;
