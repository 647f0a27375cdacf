import { promisifyRequest } from 'idb-keyval';
import { isRecent } from '../core/support/clock.js';
import { type Chunk, type Key, STORAGE_VERSION } from './chunk.js';

/** Short, so that the next page soon sends what a page that left or died had claimed. */
export const CLAIM_MS = 3000;

const CLAIMS_KEY = 'claims';

/** When each claimed chunk was last claimed, by its key as text. */
export type Claims = Record<string, number>;

/**
 * Shows `choose` the oldest stored keys and the live claims, and stamps the chunks that it returns with
 * `claimedAt`. One transaction covers both, so no two senders choose the same chunk.
 */
export async function updateClaims(
  store: IDBObjectStore,
  choose: (stored: Key[], claims: Claims) => Chunk[] | Promise<Chunk[]>,
  claimedAt: number,
  maxKeys?: number,
): Promise<void> {
  // The range leaves out entries of other versions.
  const keys = store.getAllKeys(IDBKeyRange.bound([STORAGE_VERSION], [STORAGE_VERSION + 1]), maxKeys);
  // Requests are answered in order, so the keys are there by then.
  const claims = await promisifyRequest<Claims | undefined>(store.get(CLAIMS_KEY));
  const live = Object.fromEntries(
    Object.entries({ ...claims }).filter((claim) => isRecent(claim[1], CLAIM_MS)),
  );
  for (const chunk of await choose(keys.result as Key[], live)) live[`${chunk.storeKey}`] = claimedAt;
  store.put(live, CLAIMS_KEY);
}
