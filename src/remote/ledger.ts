import { guarded } from '../core/support/report.js';
import type { DropReason } from '../protocol/wire.js';
import { COUNT, DROPPED, type Key, total } from './chunk.js';
import type { Settings } from './options.js';

export type Ledger = ReturnType<typeof createLedger>;

/** Counts what became of records, and keeps the drops that the server has yet to hear of. */
export function createLedger({ onDrop }: Settings, onNews: () => void) {
  let unreported: Record<string, number> | undefined;

  function note(reason: string, count: number): void {
    unreported ??= {};
    unreported[reason] = (unreported[reason] ?? 0) + count;
  }

  const ledger = {
    delivered: 0,
    dropped: 0,

    dropRecords(count: number, reason: DropReason): void {
      if (count) {
        ledger.dropped += count;
        note(reason, count);
        onNews();
        guarded(() => onDrop?.(count, reason));
      }
      // Without consent, the server may not even learn that there were records.
      if (reason === 'consent') ledger.takeReport();
    },

    /** A dropped chunk may itself be a report of drops. Its counts go into the next report. */
    dropChunks(keys: Key[], reason: DropReason): void {
      for (const key of keys) for (const entry of key[DROPPED] ?? []) note(...entry);
      ledger.dropRecords(total(keys, COUNT), reason);
    },

    takeReport(): Record<string, number> | undefined {
      const counts = unreported;
      unreported = undefined;
      return counts;
    },
  };
  return ledger;
}
