import { promisifyRequest } from 'idb-keyval';
import { attempt } from '../core/support/attempt.js';
import { isRecent, now } from '../core/support/clock.js';
import { host } from '../core/support/host.js';
import { randomId } from '../core/support/random-id.js';
import { ignore } from '../core/support/report.js';
import type { DropReason } from '../protocol/wire.js';
import { BYTES, type Chunk, COUNT, type Key, pack, TIME, toEvict, total } from './chunk.js';
import { type Claims, updateClaims } from './claims.js';
import { connect, type Database } from './database.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './options.js';
import { Next } from './scheduler.js';
import { STASH_VERSION, saveStash, takeStashes } from './stash.js';

/** Bounds a flood of errors, each of which would have a write of its own. */
const MAX_OPEN_WRITES = 8;
/** The pause after a failed write, which would otherwise be repeated in full for every record. */
const REST_MS = 5000;
/** The size is checked each time this part of `maxBytes` has been added, and that much is kept free. */
const HEADROOM_PARTS = 16;
/** While deletions fail, this many are remembered. One that is forgotten is sent again. */
const MAX_UNDELETED = 5000;

/** Where a chunk is on its way. docs/architecture.md draws the moves. */
export const enum Phase {
  Waiting,
  Sending,
  Leaving,
  Split,
  Settled,
}

/** What is known of a chunk's copy in IndexedDB. */
const enum Copy {
  None,
  Unsure,
  Writing,
  Stored,
}

/** @internal */
interface Entry extends Chunk {
  wireText?: string;
  failures: number;
  chunkPhase: Phase;
  storedCopy: Copy;
}

/** @internal */
interface Survey {
  claimed: Chunk[];
  /** What is left to do once these are sent. */
  outlook: Next;
}

/**
 * The chunks that wait for an acknowledgement. IndexedDB has those of every tab and visit. This appender's
 * own are in memory too, for a page that is leaving and for when IndexedDB fails.
 *
 * @internal
 */
export interface Outbox {
  admit(chunks: Chunk[]): void;
  /**
   * Writes what is only in memory, and deletes what has ended. With `shouldStash`, what IndexedDB has not
   * confirmed is in localStorage too by the time this returns, and stays there until it has.
   */
  stow(shouldStash?: boolean): void;
  /** Takes in what earlier pages left in localStorage. */
  adoptStashes(): void;
  /**
   * Looks at up to `maxKeys` stored chunks, drops what is past the bounds, and claims the batch that `choose`
   * picks from the free ones.
   */
  survey(choose?: (free: Chunk[]) => Chunk[], maxKeys?: number): Promise<Survey>;
  /** Renews a claim, or with 0 gives it up. */
  stamp(chunks: Chunk[], claimedAt: number): Promise<unknown>;
  /** The chunks in this phase or an earlier one, as of the last survey. By default, all that have not ended. */
  upTo(phase?: Phase): Chunk[];
  /** Moves those of the chunks that have not ended, and returns them. */
  setPhase(phase: Phase, chunks: Chunk[], failures?: number): Chunk[];
  /** Replaces a chunk by smaller ones. */
  halve(chunk: Chunk): Chunk[];
  /** Drops all that is held or stashed. With `isNews` the database goes too, and other tabs hear of it. */
  erase(isNews?: boolean): void;
}

export function createOutbox(
  settings: Settings,
  ledger: Ledger,
  isGranted: () => boolean,
  onResume: () => void,
  onDenial: () => void,
): Outbox {
  const name = `stowlog:${settings.url}`;
  /** @inline */
  const stashPrefix = `${name} ${STASH_VERSION} `;
  /** @inline */
  const headroom = settings.maxBytes / HEADROOM_PARTS;
  /** Every chunk that this appender knows of, by its key as text. */
  const entries = new Map<string, Entry>();
  const database = connect(name, doubtCopies, onResume, onDenial);
  let stashKey: string | undefined;
  let bytesSinceCheck = 0;
  /** Earlier visits may have filled the store, so the first write is followed by a look at all of it. */
  let needsSweep = true;
  let openWrites = 0;
  let failedAt: number | undefined;

  const where = (test: (entry: Entry) => boolean) => [...entries.values()].filter(test);
  const select = (phase = Phase.Leaving, copy = Copy.Stored) =>
    where((entry) => entry.chunkPhase <= phase && entry.storedCopy <= copy);
  const ended = (phase: Phase) => where((entry) => entry.chunkPhase >= phase);
  const transact: Database['transact'] = async (work) => isGranted() && database.transact(work);

  function doubtCopies(): void {
    for (const entry of select()) if (entry.wireText) entry.storedCopy &&= Copy.Unsure;
  }

  function enter(chunk: Chunk, storedCopy = Copy.None): Entry {
    const entry = entries.get(`${chunk.storeKey}`) ?? {
      ...chunk,
      failures: 0,
      chunkPhase: Phase.Waiting,
      storedCopy,
    };
    entries.set(`${chunk.storeKey}`, entry);
    return entry;
  }

  function forget(chunk: Chunk): void {
    entries.delete(`${chunk.storeKey}`);
  }

  function setPhase(phase: Phase, chunks: Chunk[], failures = 0): Chunk[] {
    const moved = (chunks as Entry[]).filter((entry) => entry.chunkPhase < Phase.Split);
    for (const entry of moved) {
      entry.chunkPhase = phase;
      entry.failures += failures;
      if (phase >= Phase.Split) {
        entry.wireText = undefined;
        if (!entry.storedCopy) forget(entry);
      }
    }
    return moved;
  }

  function drop(chunks: Chunk[], reason: DropReason): void {
    ledger.countChunks(setPhase(Phase.Settled, chunks), reason);
  }

  function evict(all: Chunk[], idle: Chunk[]): void {
    drop(toEvict(idle, total(all, BYTES) + headroom - settings.maxBytes), 'overflow');
  }

  function admit(chunks: Chunk[]): void {
    for (const chunk of chunks) enter(chunk);
    bytesSinceCheck += total(chunks, BYTES);
    if (bytesSinceCheck > headroom) {
      bytesSinceCheck = 0;
      needsSweep = true;
      // The sweep decides about what is stowed, with all tabs' chunks in view.
      evict(select(Phase.Leaving, Copy.Unsure), select(Phase.Waiting, Copy.Unsure));
    }
  }

  async function stow(shouldStash?: boolean): Promise<void> {
    if (!isGranted()) return;
    if (shouldStash || stashKey) {
      const unconfirmed = select(Phase.Leaving, Copy.Writing);
      // Each page has its own, because tabs that close together would overwrite each other.
      stashKey ||= stashPrefix + randomId();
      saveStash(stashKey, unconfirmed);
      if (!unconfirmed.length) stashKey = '';
    }
    if (!host.indexedDB || openWrites >= MAX_OPEN_WRITES) return;
    // On a full disk only deletions get through. A split chunk then stays, until its pieces are written.
    const isResting = isRecent(failedAt, REST_MS);
    const written = isResting ? [] : select(Phase.Leaving, Copy.Unsure);
    const deleted = ended(isResting ? Phase.Settled : Phase.Split);
    if (!written.length && !deleted.length) return;

    for (const entry of written) entry.storedCopy = Copy.Writing;
    openWrites++;
    const isCommitted = await transact((store) => {
      // One may have ended while the database was opening.
      for (const entry of written) if (entry.wireText) store.put(entry.wireText, entry.storeKey);
      for (const entry of deleted) store.delete(entry.storeKey);
    });
    openWrites--;
    // The database may have been deleted meanwhile, which has made the copy unsure.
    for (const entry of written)
      entry.storedCopy = isCommitted && entry.storedCopy > Copy.Unsure ? Copy.Stored : Copy.Unsure;
    (isCommitted ? deleted : deleted.slice(0, -MAX_UNDELETED)).forEach(forget);
    if (isCommitted) {
      if (needsSweep) survey();
    } else if (isResting) return;
    else failedAt = now();
    stow();
  }

  async function read(store: IDBObjectStore, entry: Entry): Promise<void> {
    const text = await promisifyRequest(store.get(entry.storeKey));
    // A broken one would spoil its whole batch.
    if (attempt(() => JSON.parse(text).records.length === entry.storeKey[COUNT])) entry.wireText = text;
    else drop([entry], 'unreadable');
  }

  async function survey(choose?: (free: Chunk[]) => Chunk[], maxKeys?: number): Promise<Survey> {
    let chosen: Chunk[] | undefined;
    let leftOver: number | undefined;

    function plan(stored: Key[], claims: Claims): Chunk[] {
      const seen = new Set(stored.map((storeKey) => enter({ storeKey }, Copy.Stored)));
      // What has vanished from the store was settled by another tab.
      for (const entry of select(Phase.Waiting))
        if (entry.storedCopy > Copy.Writing && !seen.has(entry)) forget(entry);
      const free = () => select(Phase.Waiting).filter((entry) => !claims[`${entry.storeKey}`]);
      drop(
        free().filter((entry) => !(now() - entry.storeKey[TIME] < settings.maxAge)),
        'expired',
      );
      evict(select(), free());
      chosen = setPhase(Phase.Sending, choose?.(free()) ?? []);
      leftOver = free().length;
      return chosen;
    }

    // The last batch may not have been readable, or an edge runtime may have cancelled its sender.
    if (choose)
      setPhase(
        Phase.Waiting,
        where((entry) => entry.chunkPhase === Phase.Sending),
        1,
      );
    else needsSweep = false;
    stow();
    // On a full disk the claim cannot be written, and sending unclaimed is the only way to make room.
    await transact((store) => {
      const claim = async (stored: Key[], claims: Claims) => {
        // The transaction may have taken so long that a plan was made without it.
        const batch = chosen ? [] : plan(stored, claims);
        await Promise.all(batch.map((chunk) => chunk.wireText ?? read(store, chunk as Entry)));
        // Before another tab can count the same drops.
        for (const entry of ended(Phase.Settled)) store.delete(entry.storeKey);
        return batch;
      };
      return updateClaims(store, claim, now(), maxKeys);
    });
    const claimed = (chosen ?? plan([], {})).filter((chunk) => chunk.wireText);
    stow();
    return {
      claimed,
      outlook:
        leftOver && claimed.length ? Next.Now : select().length > claimed.length ? Next.Later : Next.Rest,
    };
  }

  return {
    admit,
    stow,
    survey,
    setPhase,
    upTo: select,

    stamp: (chunks, claimedAt) => transact((store) => updateClaims(store, () => chunks, claimedAt, 1)),

    adoptStashes: () =>
      takeStashes(stashPrefix, (chunks) => {
        if (chunks) admit(chunks);
        else ledger.dropRecords(1, 'unreadable');
        stow(true);
      }),

    halve(chunk) {
      const pieces = pack(
        JSON.parse(chunk.wireText as string),
        chunk.storeKey[TIME],
        chunk.storeKey[BYTES] - 1,
      );
      setPhase(Phase.Split, [chunk]);
      return setPhase(
        Phase.Waiting,
        pieces.map((piece) => enter(piece)),
        chunk.failures,
      );
    },

    erase(isNews) {
      drop(select(), 'consent');
      takeStashes(stashPrefix, ignore);
      if (isNews) database.deleteForDenial();
    },
  };
}
