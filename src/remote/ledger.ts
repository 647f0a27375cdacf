import type { FlushResult } from '../core/logger/types.js';
import type { DropReason } from '../protocol/wire.js';
import { type Chunk, COUNT, DROPPED, total } from './chunk.js';

/**
 * Counts what became of records, and keeps the drops that the server has yet to hear of.
 *
 * @internal
 */
export interface Ledger {
  dropRecords(count: number, reason: DropReason): void;
  /** Counts the records of ended chunks as dropped, or with `refused` only so many and the rest as delivered. */
  countChunks(chunks: Chunk[], reason: DropReason, refused?: number): void;
  takeReport(): Record<string, number> | undefined;
  counts(pending: number): FlushResult;
}

export function createLedger(onDrop: (count: number, reason: DropReason) => void): Ledger {
  let delivered = 0;
  let dropped = 0;
  let unreported: Record<string, number> | undefined;

  function note(reason: string, count: number): void {
    unreported ??= {};
    unreported[reason] = (unreported[reason] ?? 0) + count;
  }

  function dropRecords(count: number, reason: DropReason): void {
    if (count) {
      dropped += count;
      note(reason, count);
      onDrop(count, reason);
    }
    // Without consent, the server may not even learn that there were records.
    if (reason === 'consent') unreported = undefined;
  }

  return {
    dropRecords,

    countChunks(chunks, reason, refused = Infinity) {
      /** @inline */
      const count = total(chunks, COUNT);
      // A dropped chunk may itself be a report of drops. Its counts go into the next report.
      if (refused === Infinity)
        for (const chunk of chunks) for (const entry of chunk.storeKey[DROPPED] ?? []) note(...entry);
      /** @inline */
      const lost = Math.min(count, refused);
      delivered += count - lost;
      dropRecords(lost, reason);
    },

    takeReport() {
      const report = unreported;
      unreported = undefined;
      return report;
    },

    counts: (pending) => ({ delivered, pending, dropped }),
  };
}
