import type { ReceivedRecord } from '../../protocol/received-record.js';
import type { RecordsPage } from '../../server/api.js';
import { compareKeys, newestFirst, sortKeyOf } from '../../server/query/sort-key.js';

/** The newest records that pass a filter, with no gap between them. */
export interface Feed {
  /** Newest first. */
  records: ReceivedRecord[];
  /** The query parameters that fetch the records before these, if there are any. */
  older?: { cursor?: string; until?: number };
  /** The last late arrivals that belong before `records`, such as the backlog of a phone that was offline. */
  late?: ReceivedRecord[];
}

/** A record that took longer than this has waited in an outbox. */
const LATE_MS = 5000;

/** Whether a record arrived well after it was logged. */
export const isLate = ({ receivedAt, time }: ReceivedRecord): boolean => receivedAt - time > LATE_MS;

const merge = (known: ReceivedRecord[], more: ReceivedRecord[]): ReceivedRecord[] =>
  newestFirst([...new Map([...known, ...more].map((record) => [record.id, record])).values()]);

/** Adds the page that `feed.older` asked for, or the first page to an empty feed. */
export const addPage = (feed: Feed, { records, next }: RecordsPage): Feed => ({
  records: merge(feed.records, records),
  older: next === null ? undefined : { ...feed.older, cursor: next },
});

/** Adds what the tail brought, and lets the oldest records go when there are more than `capacity`. */
export function addArrivals(feed: Feed, arrivals: ReceivedRecord[], capacity: number): Feed {
  const edge = feed.older && feed.records.at(-1);
  const isBelow = (record: ReceivedRecord) => !!edge && compareKeys(sortKeyOf(record), sortKeyOf(edge)) < 0;
  // On a busy server prompt records fall below the page too, which is no news.
  const backlog = arrivals.filter((record) => isBelow(record) && isLate(record));
  const late = backlog.length ? backlog : feed.late;
  const records = merge(
    feed.records,
    arrivals.filter((record) => !isBelow(record)),
  );
  const last = records[capacity - 1];
  if (!last || records.length === capacity) return { ...feed, records, late };
  // The cursor points past the records that go, so paging starts again from a time.
  return { records: records.slice(0, capacity), older: { until: last.time + 1 }, late };
}
