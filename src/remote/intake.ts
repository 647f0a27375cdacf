import type { LogRecord } from '../core/logger/types.js';
import { attempt } from '../core/support/attempt.js';
import { isRecent, now } from '../core/support/clock.js';
import { host, isEdge } from '../core/support/host.js';
import { randomId } from '../core/support/random-id.js';
import { newBudget } from '../core/values/budget.js';
import { snapshot } from '../core/values/snapshot.js';
import type { WireChunk, WireRecord } from '../protocol/wire.js';
import { BATCH_BYTES } from './batcher.js';
import { BYTES, isUrgent, pack, total } from './chunk.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './options.js';
import type { Outbox } from './outbox.js';

/** Also bounds what a loop of log calls can pile up before the outbox's limits see it. */
const CHUNK_RECORDS = 100;
/** Small enough for two to share the keepalive allowance. */
const CHUNK_BYTES = 28_000;
/** This many writes after a quiet spell are made at once. */
export const PROMPT_WRITES = 5;
/** How long later records wait for company. It leaves room below 200 ms for a timer that is late. */
export const SHARE_MS = 185;

/**
 * Numbers records, and seals them into chunks for the outbox.
 *
 * @internal
 */
export interface Intake {
  takeIn(record: LogRecord): void;
  /** Has the accepted records written: at once, or in a write that the next ones share. */
  stowSoon(isUrgent?: boolean): void;
  /** Gets everything ready for sending, the drops so far included. */
  sealAll(): void;
  /** Whether a whole batch has been sealed since sending last began. */
  hasFullBatch(): boolean;
}

export function createIntake(settings: Settings, outbox: Outbox, ledger: Ledger): Intake {
  const open: LogRecord[] = [];
  // workerd refuses random numbers at module scope, and Next.js refuses them in a prerender.
  let stream = isEdge() ? '' : randomId();
  let seq = 0;
  let freshBytes = 0;
  let writes = 0;
  let lastAt: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function addChunk(content: Pick<WireChunk, 'context' | 'dropped' | 'records'>): void {
    const plain = (value: unknown) => value && snapshot(value, newBudget());
    const packed = (changes?: object) =>
      pack({ stream, seq, ...content, ...changes }, now(), Math.min(CHUNK_BYTES, settings.maxBytes / 16));
    stream ||= randomId();
    // A processor may have put something in a record that JSON cannot hold, such as a BigInt.
    const chunks =
      attempt(packed) ?? packed({ context: plain(content.context), records: content.records.map(plain) });
    // A report of drops has no records, but needs an id of its own.
    seq += content.records.length || 1;
    freshBytes += total(chunks, BYTES);
    outbox.admit(chunks);
  }

  /** A chunk has one context, and holds either errors or none, so that eviction can tell them apart. */
  function seal(): void {
    // What `onDrop` logs meanwhile waits for the next call, or this could go on for ever.
    const records: WireRecord[] = [];
    open.splice(0).forEach(({ context, ...record }, index, all) => {
      /** @inline */
      const next = all[index + 1];
      // At module scope workerd's clock reads 0.
      records.push({ ...record, time: record.time || now() });
      if (!next || next.context !== context || isUrgent(next) !== isUrgent(record))
        addChunk({ context, records: records.splice(0) });
    });
  }

  function stow(): void {
    clearTimeout(timer);
    timer = undefined;
    seal();
    outbox.stow();
  }

  return {
    takeIn(record) {
      // A chunk that was sealed while workerd's clock read 0 would count as expired.
      if (open.push(record) >= CHUNK_RECORDS && record.time) seal();
    },

    stowSoon(isUrgent) {
      writes = isRecent(lastAt, SHARE_MS) ? writes + 1 : 0;
      lastAt = now();
      // A hidden page's timers are slowed.
      if (isUrgent || writes < PROMPT_WRITES || host.document?.hidden) stow();
      else timer ??= setTimeout(stow, SHARE_MS);
    },

    sealAll() {
      const dropped = ledger.takeReport();
      if (dropped) addChunk({ dropped, records: [] });
      stow();
      freshBytes = 0;
    },

    hasFullBatch: () => freshBytes >= BATCH_BYTES,
  };
}
