import type { FlushResult } from '../core/logger/types.js';
import type { DropReason } from '../protocol/wire.js';
import { type Chunk, COUNT, DROPPED, total } from './chunk.js';

/**
 * Counts what became of records, and keeps the drops that the server has yet to hear of.
 *
 * @internal
 */
export interface Ledger {
  /** Up to `rejected` of their records count as dropped instead. Returns how many did. */
  deliverChunks(chunks: Chunk[], rejected?: number): number;
  dropRecords(count: number, reason: DropReason): void;
  /** A dropped chunk may itself be a report of drops. Its counts go into the next report. */
  dropChunks(chunks: Chunk[], reason: DropReason): void;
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

    deliverChunks(chunks, rejected = 0) {
      const refused = Math.min(rejected, total(chunks, COUNT));
      delivered += total(chunks, COUNT) - refused;
      dropRecords(refused, 'rejected');
      return refused;
    },

    dropChunks(chunks, reason) {
      for (const chunk of chunks) for (const entry of chunk.storeKey[DROPPED] ?? []) note(...entry);
      dropRecords(total(chunks, COUNT), reason);
    },

    takeReport() {
      const report = unreported;
      unreported = undefined;
      return report;
    },

    counts: (pending) => ({ delivered, pending, dropped }),
  };
}
