import type { ReceivedRecord } from '../../protocol/received-record.js';
import type { IdParts } from '../../receiver/id-set.js';

/** Where a record stands in every listing. No two records have the same key, so pages never overlap. */
export interface SortKey extends IdParts {
  readonly time: number;
}

/** Splits `stream:seq`. An id of another shape, as a report of drops has, is a stream of its own. */
export function splitId(id: string): IdParts {
  const colon = id.lastIndexOf(':');
  const digits = id.slice(colon + 1);
  return colon > 0 && /^(0|[1-9]\d*)$/.test(digits)
    ? { stream: id.slice(0, colon), seq: Number(digits) }
    : { stream: id, seq: 0 };
}

/** The key by which a record is sorted. */
export function sortKeyOf({ time, id }: ReceivedRecord): SortKey {
  const { stream, seq } = splitId(id);
  return { time, stream, seq };
}

/** Their keys. A run from one stream shares one string, which maps and comparisons then need not read again. */
export function sortKeysOf(records: readonly ReceivedRecord[]): SortKey[] {
  let stream = '';
  return records.map(({ time, id }) => {
    const parts = splitId(id);
    if (parts.stream !== stream) stream = parts.stream;
    return { time, stream, seq: parts.seq };
  });
}

/** Negative when `a` is the older one. */
export function compareKeys(a: SortKey, b: SortKey): number {
  if (a.time !== b.time) return a.time - b.time;
  if (a.stream !== b.stream) return a.stream < b.stream ? -1 : 1;
  return a.seq - b.seq;
}

/** A sorted copy. */
export const newestFirst = (records: readonly ReceivedRecord[]): ReceivedRecord[] =>
  records
    .map((record) => ({ record, key: sortKeyOf(record) }))
    .sort((a, b) => compareKeys(b.key, a.key))
    .map(({ record }) => record);
