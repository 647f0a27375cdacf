import {
  BYTES,
  byteLength,
  type Chunk,
  COUNT,
  idOf,
  type Key,
  keysOf,
  pack,
  TIME,
  total,
  URGENT,
} from './chunk.js';
import { CLAIM_MS } from './claims.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './options.js';
import type { Outbox } from './outbox.js';
import { backOffMs, retryAfterMs } from './retry.js';
import { fill, nextBatch, WINDOW } from './select.js';
import { createTransport } from './transport.js';

export const BATCH_BYTES = 256 * 1024;
/** All of a page's keepalive requests share 64 KiB, and the app may need some. */
const KEEPALIVE_BYTES = 60_000;
const TIMEOUT_MS = 15_000;
/** For the first attempts outside a browser, where a hanging request keeps a script from ending. */
const SERVER_TIMEOUT_MS = 4000;

export type Sender = ReturnType<typeof createSender>;

/** Decides what goes into a request and what its answer means. It has no say in when. */
export function createSender(settings: Settings, outbox: Outbox, ledger: Ledger) {
  const { format, maxBytes } = settings;
  const post = createTransport(settings);
  const failuresById = new Map<string, number>();
  // A batch under way cannot be evicted, so it must leave room for newer records.
  let limit = Math.min(BATCH_BYTES, maxBytes / 2);

  const encode = (chunks: Chunk[]) => format.encode(chunks.map((chunk) => chunk.text));

  /** Posts a batch and settles it. Resolves to `false` if it has to wait for a retry. */
  async function send(chunks: Chunk[], keepalive: boolean): Promise<boolean> {
    const keys = keysOf(chunks);
    const timeout = globalThis.location || sender.failures > 1 ? TIMEOUT_MS : SERVER_TIMEOUT_MS;
    const {
      status = 0,
      retryAfter = null,
      text = '',
    } = (await post(encode(chunks), keepalive, timeout)) ?? {};
    const accepted = status >= 200 && status < 300;

    if (status === 413 && keys.length + total(keys, COUNT) > 2) {
      limit = total(keys, BYTES) / 2;
      return true;
    }
    if (accepted || status === 413 || (status >= 400 && format.isFinal(status))) {
      const unsettled = keysOf(chunks.filter((chunk) => !chunk.settled));
      for (const chunk of chunks) chunk.settled = true;
      for (const key of keys) failuresById.delete(idOf(key));
      const removal = outbox.remove(keys);
      if (accepted) {
        const count = total(unsettled, COUNT);
        const rejected = Math.min(format.countRejected?.(text) ?? 0, count);
        ledger.delivered += count - rejected;
        ledger.dropRecords(rejected, 'rejected');
      } else ledger.dropChunks(unsettled, status === 413 ? 'too-large' : 'rejected');
      // A chunk that cannot be deleted counts as a failure, or it would be sent in a tight loop.
      if (await removal) {
        sender.failures = sender.retryAt = 0;
        return true;
      }
    }
    // Chunks that other tabs settle would stay in the map for ever.
    if (failuresById.size > 20 * WINDOW) failuresById.clear();
    for (const id of keys.map(idOf)) failuresById.set(id, (failuresById.get(id) ?? 0) + 1);
    sender.retryAt = Date.now() + backOffMs(++sender.failures, Math.random());
    sender.blockedUntil = Math.max(sender.blockedUntil, Date.now() + retryAfterMs(retryAfter, Date.now()));
    return false;
  }

  async function sendClaimed(keys: Key[]): Promise<boolean> {
    const chunks = await outbox.load(keys);
    const [first] = chunks;
    if (!first || settings.consent !== 'granted') return false;
    if (first.key[BYTES] <= limit || first.key[COUNT] < 2) return send(chunks, false);
    // The pieces are stowed before the whole is removed. A crash in between only repeats ids.
    outbox.add(pack(JSON.parse(first.text), first.key[TIME], limit));
    outbox.stow(true);
    return outbox.remove([first.key]);
  }

  const sender = {
    failures: 0,
    /** The end of the back-off, which `flush()` and `online` may cut short. */
    retryAt: 0,
    /** The end of a `Retry-After`, which nothing cuts short. */
    blockedUntil: 0,
    keepaliveBytes: 0,

    /** Sends one batch, and says whether to go on at once, look again later, or rest. */
    async sendNext(): Promise<'now' | 'later' | undefined> {
      const choose = (free: Key[]) => nextBatch(free, limit, (key) => failuresById.get(idOf(key)) ?? 0);
      const { batch, waiting, hasMore } = await outbox.take(choose, WINDOW);
      if (!batch.length) return hasMore ? 'now' : waiting.length ? 'later' : undefined;

      const limitBefore = limit;
      const deliveredBefore = ledger.delivered;
      const renewal = setInterval(() => outbox.stamp(batch, Date.now()), CLAIM_MS / 3);
      const moved = await sendClaimed(batch).finally(() => clearInterval(renewal));
      const wasDelivered = moved && ledger.delivered > deliveredBefore;
      if (!wasDelivered) await outbox.stamp(batch, 0);
      if (!moved) return 'later';
      if (hasMore || limit < limitBefore || (batch[0] as Key)[BYTES] > limit) return 'now';
      return waiting.length > batch.length ? 'later' : undefined;
    },

    /** Sends what fits in the keepalive allowance, errors first, without waiting for IndexedDB. */
    async sendBeforeLeaving(): Promise<void> {
      const room = KEEPALIVE_BYTES - sender.keepaliveBytes;
      const keys = keysOf([...outbox.held.values()].filter((chunk) => !chunk.leaving));
      keys.sort((a, b) => b[URGENT] - a[URGENT]);
      const chunks = fill(keys, Math.min(room, limit)).map((key) => outbox.held.get(idOf(key)) as Chunk);
      // The envelope fits in the margin below 64 KiB, but another format may be far wordier.
      while (chunks.length && byteLength(encode(chunks)) > room + 2000) chunks.length >>= 1;
      if (!chunks.length) return;

      const bytes = byteLength(encode(chunks));
      sender.keepaliveBytes += bytes;
      for (const chunk of chunks) chunk.leaving = true;
      await send(chunks, true).finally(() => {
        sender.keepaliveBytes -= bytes;
        for (const chunk of chunks) chunk.leaving = false;
      });
    },
  };
  return sender;
}
