import { attempt } from '../core/support/attempt.js';
import { host } from '../core/support/host.js';
import type { WireChunk } from '../protocol/wire.js';
import { type Chunk, errorsFirst, firstThatFit, pack, TIME } from './chunk.js';

// A stash is a copy in localStorage of what IndexedDB has yet to confirm. Only that is written before a page goes.

export const STASH_VERSION = 1;
/** The app has to live in the rest of localStorage's 5 MB. */
const STASH_BYTES = 256 * 1024;

/** Node has a `localStorage` too, and warns whoever looks at it. */
const withStorage = (use: () => unknown) => host.document && attempt(use);

/** Replaces a stash with the chunks that fit, errors first. */
export function saveStash(key: string, chunks: Chunk[]): void {
  const items = firstThatFit(chunks.sort(errorsFirst), STASH_BYTES).map(
    (chunk) => `[${chunk.storeKey[TIME]},${chunk.wireText}]`,
  );
  withStorage(() => (items.length ? localStorage.setItem(key, `[${items}]`) : localStorage.removeItem(key)));
}

/** Removes the stash of every page, and hands over the chunks of each, or `undefined` for a damaged one. */
export function takeStashes(prefix: string, take: (chunks: Chunk[] | undefined) => void): void {
  withStorage(() => {
    for (const [key, items] of Object.entries(localStorage)) {
      if (key.startsWith(prefix)) {
        localStorage.removeItem(key);
        take(
          attempt(() => JSON.parse(items).flatMap(([time, wire]: [number, WireChunk]) => pack(wire, time))),
        );
      }
    }
  });
}
