import { BYTES, type Key, TIME, total, URGENT } from './chunk.js';

/** What must go for `all` to be within `maxBytes`: the oldest of `idle` first, and errors last. */
export function overflow(all: Key[], idle: Key[], maxBytes: number): Key[] {
  let excess = total(all, BYTES) - maxBytes;
  return [...idle]
    .sort((a, b) => a[URGENT] - b[URGENT])
    .filter((key) => {
      const goes = excess > 0;
      excess -= key[BYTES];
      return goes;
    });
}

/** Sorts the idle keys into those that are too old, those for which there is no room, and the rest. */
export function triage(all: Key[], idle: Key[], maxBytes: number, oldest: number) {
  const isFresh = (key: Key) => key[TIME] > oldest;
  const fresh = idle.filter(isFresh);
  const excess = new Set(overflow(all.filter(isFresh), fresh, maxBytes));
  return {
    expired: idle.filter((key) => !isFresh(key)),
    excess: [...excess],
    free: fresh.filter((key) => !excess.has(key)),
  };
}
