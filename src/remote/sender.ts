import { createBatcher } from './batcher.js';
import {
  BYTES,
  byteLength,
  type Chunk,
  COUNT,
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
import { createTransport } from './transport.js';

/** How many keys a sender looks at: more than a batch holds, and few enough to keep draining linear. */
const WINDOW = 2500;
/** All of a page's keepalive requests share 64 KiB, and the app may need some. */
const KEEPALIVE_BYTES = 60_000;
/** What a body may have beyond its chunks and still be well within those 64 KiB. */
const ENVELOPE_BYTES = 2000;
const TIMEOUT_MS = 15_000;
/** For the first attempts outside a browser, where a hanging request keeps a script from ending. */
const SERVER_TIMEOUT_MS = 4000;

/** A batch is delivered or dropped, has to go again in smaller parts, or has to wait for a retry. */
type Outcome = 'settled' | 'split' | 'failed';

export type Sender = ReturnType<typeof createSender>;

/** Sends batches and acts on their answers. It has no say in when. */
export function createSender(settings: Settings, outbox: Outbox, ledger: Ledger) {
  const { format } = settings;
  const post = createTransport(settings);
  const batcher = createBatcher(settings.maxBytes);

  const encode = (chunks: Chunk[]) => format.encode(chunks.map((chunk) => chunk.text));

  function backOff(): void {
    sender.retryAt = Date.now() + backOffMs(++sender.failures, Math.random());
  }

  async function send(chunks: Chunk[], keepalive: boolean): Promise<Outcome> {
    const keys = keysOf(chunks);
    const timeout = globalThis.location || sender.failures > 1 ? TIMEOUT_MS : SERVER_TIMEOUT_MS;
    const { status = 0, retryAfter, text = '' } = (await post(encode(chunks), keepalive, timeout)) ?? {};
    const accepted = status >= 200 && status < 300;

    if (status === 413 && keys.length + total(keys, COUNT) > 2) {
      batcher.limit = total(keys, BYTES) / 2;
      return 'split';
    }
    if (accepted || status === 413 || (status >= 400 && format.isFinal(status))) {
      const unsettled = keysOf(chunks.filter((chunk) => !chunk.settled));
      const count = total(unsettled, COUNT);
      const rejected = accepted ? Math.min(format.countRejected?.(text) ?? 0, count) : count;
      for (const chunk of chunks) chunk.settled = true;
      const removal = outbox.remove(keys);
      ledger.delivered += count - rejected;
      if (accepted) ledger.dropRecords(rejected, 'rejected');
      else ledger.dropChunks(unsettled, status === 413 ? 'too-large' : 'rejected');
      // A chunk that cannot be deleted counts as a failure, or it would be sent in a tight loop.
      if (await removal) {
        batcher.settled(keys);
        // So would the record that an `onDrop` logs about each refusal.
        if (rejected || !accepted) backOff();
        else sender.failures = sender.retryAt = 0;
        return 'settled';
      }
    }
    batcher.failed(keys);
    backOff();
    sender.blockedUntil = Math.max(sender.blockedUntil, Date.now() + retryAfterMs(retryAfter, Date.now()));
    return 'failed';
  }

  async function sendClaimed(keys: Key[]): Promise<Outcome> {
    const chunks = await outbox.load(keys);
    const [first] = chunks;
    if (!first) return 'failed';
    if (first.key[BYTES] <= batcher.limit || first.key[COUNT] < 2) return send(chunks, false);
    // The pieces are stowed before the whole is removed. A crash in between only repeats ids.
    outbox.add(pack(JSON.parse(first.text), first.key[TIME], batcher.limit));
    outbox.stow(true);
    return (await outbox.remove([first.key])) ? 'split' : 'failed';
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
      const { batch, waiting, hasMore } = await outbox.take(batcher.choose, WINDOW);
      if (batch.length) {
        const renewal = setInterval(() => outbox.stamp(batch, Date.now()), CLAIM_MS / 3);
        const outcome = await sendClaimed(batch).finally(() => clearInterval(renewal));
        // One refused batch does not hold up the rest. A second in a row does.
        if (outcome !== 'settled' || sender.failures > 1) {
          await outbox.stamp(batch, 0);
          return outcome === 'split' ? 'now' : 'later';
        }
      }
      if (hasMore) return 'now';
      if (waiting.length > batch.length) return 'later';
    },

    /** Sends what fits in the keepalive allowance, errors first, without waiting for IndexedDB. */
    async sendBeforeLeaving(): Promise<Outcome | undefined> {
      const allowance = KEEPALIVE_BYTES - sender.keepaliveBytes;
      let room = Math.min(allowance, batcher.limit);
      const chunks = [...outbox.held.values()]
        .sort((a, b) => b.key[URGENT] - a.key[URGENT])
        .filter(({ key, leaving }) => {
          const goes = !leaving && key[BYTES] <= room;
          if (goes) room -= key[BYTES];
          return goes;
        });
      // Another format may be far wordier than the stored text.
      while (chunks.length && byteLength(encode(chunks)) > allowance + ENVELOPE_BYTES) chunks.length >>= 1;
      if (!chunks.length) return;

      const bytes = byteLength(encode(chunks));
      sender.keepaliveBytes += bytes;
      for (const chunk of chunks) chunk.leaving = true;
      return send(chunks, true).finally(() => {
        sender.keepaliveBytes -= bytes;
        for (const chunk of chunks) chunk.leaving = false;
      });
    },
  };
  return sender;
}
