import type { ReceivedRecord } from '../../protocol/received-record.js';
import { streamOf } from '../../server/query/visit.js';

/** A record's place in a visit. */
export interface Step {
  record: ReceivedRecord;
  /** How many calls were under way in the same page when it was logged. */
  depth: number;
  /** How long the call took, on an entry whose exit is known. */
  ms?: number;
}

const callOf = (record: ReceivedRecord): string =>
  JSON.stringify([streamOf(record), record.logger, record.instance, record.message]);

/** Finds each exit's entry: the latest open one of the same method. */
function pairCalls(records: ReceivedRecord[]): Map<ReceivedRecord, ReceivedRecord> {
  const partners = new Map<ReceivedRecord, ReceivedRecord>();
  const open = new Map<string, ReceivedRecord[]>();
  for (const record of records) {
    if (record.kind !== 'entry' && record.kind !== 'exit') continue;
    const entries = open.get(callOf(record)) ?? [];
    open.set(callOf(record), entries);
    if (record.kind === 'entry') entries.push(record);
    else {
      const entry = entries.pop();
      if (entry) partners.set(entry, record).set(record, entry);
    }
  }
  return partners;
}

/**
 * Nests records, given oldest first, between entries and their exits. Asynchronous calls may overlap.
 * An entry without an exit indents nothing, or one lost record would skew the rest of the visit.
 */
export function nestCalls(records: ReceivedRecord[]): Step[] {
  const partners = pairCalls(records);
  const running = new Map<ReceivedRecord, Step>();

  return records.map((record) => {
    const partner = partners.get(record);
    const entry = partner && running.get(partner);
    if (entry) {
      running.delete(entry.record);
      return { record, depth: entry.depth };
    }
    const parent = [...running.values()].findLast((call) => streamOf(call.record) === streamOf(record));
    const step: Step = { record, depth: parent ? parent.depth + 1 : 0 };
    if (partner) {
      const measured = partner.fields?.ms;
      step.ms = typeof measured === 'number' ? measured : partner.time - record.time;
      running.set(record, step);
    }
    return step;
  });
}
