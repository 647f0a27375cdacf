import type { ReceivedRecord } from '../../../protocol/received-record.js';
import type { RecordsPage } from '../../api.js';

/** The newest records that pass a filter, with no gap between them. */
export interface Feed {
  /** Newest first. */
  records: ReceivedRecord[];
  /** The query parameters that fetch the records before these, if there are any. */
  older?: { cursor?: string; until?: number };
  /** The last arrivals that belong before `records`, such as the backlog of a phone that was offline. */
  late?: ReceivedRecord[];
}

/** The part of a record's id that names the appender which sent it. */
export const streamOf = ({ id }: ReceivedRecord): string => id.slice(0, id.lastIndexOf(':'));

const sequenceOf = ({ id }: ReceivedRecord): number => Number(id.slice(id.lastIndexOf(':') + 1));

/** The server's order. */
function newestFirst(a: ReceivedRecord, b: ReceivedRecord): number {
  if (a.time !== b.time) return b.time - a.time;
  if (streamOf(a) !== streamOf(b)) return streamOf(a) < streamOf(b) ? 1 : -1;
  return sequenceOf(b) - sequenceOf(a);
}

const merge = (known: ReceivedRecord[], more: ReceivedRecord[]): ReceivedRecord[] =>
  [...new Map([...known, ...more].map((record) => [record.id, record])).values()].sort(newestFirst);

/** Adds the page that `feed.older` asked for, or the first page to an empty feed. */
export const addPage = (feed: Feed, { records, next }: RecordsPage): Feed => ({
  records: merge(feed.records, records),
  older: next === null ? undefined : { ...feed.older, cursor: next },
});

/** Adds what the tail brought, and lets the oldest records go when there are more than `capacity`. */
export function addArrivals(feed: Feed, arrivals: ReceivedRecord[], capacity: number): Feed {
  const edge = feed.older && feed.records.at(-1);
  const isLate = (record: ReceivedRecord) => !!edge && newestFirst(record, edge) > 0;
  const late = arrivals.some(isLate) ? arrivals.filter(isLate) : feed.late;
  const records = merge(
    feed.records,
    arrivals.filter((record) => !isLate(record)),
  );
  const last = records[capacity - 1];
  if (!last || records.length === capacity) return { ...feed, records, late };
  // The cursor points past the records that go, so paging starts again from a time.
  return { records: records.slice(0, capacity), older: { until: last.time + 1 }, late };
}
