import { promisifyRequest } from 'idb-keyval';
import { idOf, type Key, STORAGE_VERSION } from './chunk.js';

/** Short, so that the next page soon sends what a page that left or died had claimed. */
export const CLAIM_MS = 3000;

const CLAIMS_KEY = 'claims';

/** When each claimed chunk was last claimed, by id. */
export type Claims = Record<string, number>;

/**
 * Shows `choose` the oldest stored keys and the live claims, and stamps the keys that it returns with
 * `claimedAt`. One transaction covers both, so no two senders choose the same chunk.
 */
export async function updateClaims(
  store: IDBObjectStore,
  choose: (stored: Key[], claims: Claims) => Key[],
  claimedAt: number,
  maxKeys?: number,
): Promise<void> {
  // The range leaves out entries of other versions.
  const range = IDBKeyRange.bound([STORAGE_VERSION], [STORAGE_VERSION + 1]);
  const [stored, claims] = await Promise.all([
    promisifyRequest(store.getAllKeys(range, maxKeys)),
    promisifyRequest<Claims | undefined>(store.get(CLAIMS_KEY)),
  ]);
  // A claim from the future means that the clock was set back.
  const live = Object.fromEntries(
    Object.entries(claims ?? {}).filter(([, at]) => Math.abs(Date.now() - at) < CLAIM_MS),
  );
  for (const key of choose(stored as Key[], live)) live[idOf(key)] = claimedAt;
  store.put(live, CLAIMS_KEY);
}
