import { promisifyRequest } from 'idb-keyval';
import { quietly } from '../core/support/report.js';
import type { DropReason } from '../protocol/wire.js';
import { BYTES, type Chunk, idOf, isReadable, type Key, keysOf } from './chunk.js';
import { type Claims, updateClaims } from './claims.js';
import { connect, type Transact } from './database.js';
import { overflow, triage } from './evict.js';
import type { Settings } from './options.js';

/** Later records share a write. Not sooner, because WebKit loses a write that starts in `pagehide`. */
const MAX_OPEN_WRITES = 8;
/** The pause after a failed write, which would otherwise be repeated in full for every record. */
const REST_MS = 5000;
/** The size is checked each time this share of `maxBytes` has been added, and that much is kept free. */
const HEADROOM = 1 / 16;

export type Outbox = ReturnType<typeof createOutbox>;

/**
 * The chunks that wait for an acknowledgement. IndexedDB has those of every tab and visit. This appender's
 * own are in memory too, for a page that is leaving and for when IndexedDB fails.
 */
export function createOutbox(
  settings: Settings,
  onDrop: (keys: Key[], reason: DropReason) => void,
  onResume: () => void,
) {
  const { url, maxBytes, maxAge } = settings;
  const name = `stowlog:${url}`;
  const capacity = maxBytes * (1 - HEADROOM);
  const held = new Map<string, Chunk>();
  const unstowed = new Set<Chunk>();
  /** The ids of chunks that are being sent or dropped. Unlike a claim, this holds without IndexedDB. */
  const taken = new Set<string>();
  let bytesSinceCheck = 0;
  /** Earlier visits may have filled the store, so the first write is followed by a look at all of it. */
  let needsSweep = true;
  let openWrites = 0;
  let restUntil = 0;

  const database = connect(name, () => held.forEach(unstowed.add, unstowed), onResume);
  const transact: Transact = async (work) =>
    settings.consent === 'granted' && 'indexedDB' in globalThis && database(work);

  const isIdle = (key: Key) => !taken.has(idOf(key)) && !held.get(idOf(key))?.leaving;

  /** Takes a chunk out of memory, and says whether that was its only copy. */
  function forget(key: Key): boolean {
    const chunk = held.get(idOf(key));
    held.delete(idOf(key));
    return unstowed.delete(chunk as Chunk);
  }

  function add(chunks: Chunk[]): void {
    for (const chunk of chunks) {
      held.set(idOf(chunk.key), chunk);
      unstowed.add(chunk);
      bytesSinceCheck += chunk.key[BYTES];
    }
    if (bytesSinceCheck > maxBytes * HEADROOM) {
      bytesSinceCheck = 0;
      needsSweep = true;
      const keys = keysOf(held.values());
      // What is stowed only leaves memory. The sweep decides about it, with all tabs' chunks in view.
      discard(overflow(keys, keys.filter(isIdle), capacity).filter(forget), 'overflow');
    }
  }

  /** Writes what is only in memory. */
  async function stow(force?: boolean): Promise<void> {
    if (!unstowed.size || (!force && (Date.now() < restUntil || openWrites >= MAX_OPEN_WRITES))) return;
    let chunks: Chunk[] = [];
    openWrites++;
    const written = await transact((store) => {
      chunks = [...unstowed];
      unstowed.clear();
      for (const { key, text } of chunks) store.put(text, key);
    });
    openWrites--;
    if (written) {
      if (needsSweep) take();
      stow();
    } else if (chunks.length) {
      restUntil = Date.now() + REST_MS;
      // Those that were forgotten while they seemed safe.
      add(chunks.filter((chunk) => !chunk.settled && !held.has(idOf(chunk.key))));
    }
  }

  /** Resolves to `false` if a copy may be left in IndexedDB. */
  async function remove(keys: Key[]): Promise<boolean> {
    if (!keys.length) return true;
    const wasInMemoryOnly = keys.filter(forget).length === keys.length;
    const deleted = await transact((store) => {
      for (const key of keys) store.delete(key);
    });
    return deleted || wasInMemoryOnly;
  }

  function discard(keys: Key[], reason: DropReason): void {
    remove(keys);
    for (const key of keys) taken.delete(idOf(key));
    onDrop(keys, reason);
  }

  /** Sorts the waiting keys into those to drop, those to send, and the rest. */
  function plan(stored: Key[], claims: Claims, choose?: (free: Key[]) => Key[]) {
    const byId = new Map([...stored, ...keysOf(unstowed)].map((key) => [idOf(key), key]));
    const all = [...byId.values()];
    const idle = all.filter((key) => !claims[idOf(key)] && isIdle(key));
    const { expired, excess, free } = triage(all, idle, capacity, Date.now() - maxAge);
    const batch = choose?.(free) ?? [];
    for (const key of [...expired, ...excess, ...batch]) taken.add(idOf(key));
    return { byId, free, expired, excess, batch };
  }

  /**
   * Drops what is past the bounds, and claims the batch that `choose` picks from the free keys.
   * It looks at no more than `maxKeys` stored keys.
   */
  async function take(choose?: (free: Key[]) => Key[], maxKeys = 2 ** 31) {
    if (choose) taken.clear();
    else needsSweep = false;
    stow(true);
    const heldBefore = [...held.keys()];
    let planned: ReturnType<typeof plan> | undefined;
    // On a full disk the claim cannot be written, and sending unclaimed is the only way to make room.
    await transact((store) => {
      const claim = (stored: Key[], claims: Claims) => {
        // The transaction took too long, and a plan was made without it.
        if (planned) return [];
        planned = plan(stored, claims, choose);
        for (const key of [...planned.expired, ...planned.excess]) store.delete(key);
        return planned.batch;
      };
      return updateClaims(store, claim, Date.now(), maxKeys);
    });
    planned ??= plan([], {}, choose);
    const { byId, free, expired, excess, batch } = planned;

    for (const id of heldBefore) {
      // What has vanished from the store was settled by another tab.
      if (byId.size < maxKeys && !byId.has(id) && !unstowed.has(held.get(id) as Chunk)) held.delete(id);
    }
    for (const key of [...expired, ...excess]) byId.delete(idOf(key));
    discard(expired, 'expired');
    discard(excess, 'overflow');
    return {
      batch,
      waiting: [...byId.values()],
      hasMore: free.length > batch.length || expired.length >= maxKeys,
    };
  }

  /** The chunks of these keys. Those that cannot be read are dropped. */
  async function load(keys: Key[]): Promise<Chunk[]> {
    const chunks = keys.map((key) => held.get(idOf(key)));
    const unreadable: Key[] = [];
    const read = (store: IDBObjectStore) =>
      Promise.all(
        keys.map(async (key, index) => {
          if (chunks[index]) return;
          const chunk = { key, text: await promisifyRequest(store.get(key)) };
          if (isReadable(chunk)) chunks[index] = chunk;
          else if (chunk.text !== undefined) unreadable.push(key);
        }),
      );
    if (chunks.includes(undefined)) await transact(read);
    discard(unreadable, 'unreadable');
    return chunks.filter((chunk) => !!chunk);
  }

  /** Renews a claim, or with 0 gives it up. */
  function stamp(keys: Key[], claimedAt: number): Promise<boolean> {
    if (!claimedAt) taken.clear();
    return transact((store) => updateClaims(store, () => keys, claimedAt, 1));
  }

  function erase(): void {
    for (const chunk of held.values()) chunk.settled = true;
    discard(keysOf(held.values()), 'consent');
    // Where IndexedDB is missing or refused, nothing was stowed.
    quietly(() => indexedDB.deleteDatabase(name));
  }

  return { held, add, stow, take, load, stamp, remove, erase };
}
