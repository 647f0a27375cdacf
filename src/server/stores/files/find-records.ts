import type { ReceivedRecord } from '../../../protocol/received-record.js';
import type { Filter } from '../../query/filter.js';
import { compareKeys, newestFirst, type SortKey, sortKeyOf } from '../../query/sort-key.js';
import type { Arrivals } from '../store.js';
import { scan, stretchesFor } from './scan.js';
import type { Segment } from './segment.js';

/**
 * Files are in order of arrival, and a record may arrive days late. So blocks are read in the order of
 * their newest records, until the next block has nothing newer than the end of a full page.
 */
export async function findNewest(
  segments: readonly Segment[],
  filter: Filter,
  limit: number,
  before: SortKey | undefined,
  signal: AbortSignal,
): Promise<ReceivedRecord[]> {
  const isOlder = (key: SortKey) => !before || compareKeys(key, before) < 0;
  const stretches = stretchesFor(segments, filter)
    .filter(({ oldest }) => isOlder(oldest))
    .sort((a, b) => compareKeys(b.newest, a.newest));
  let page: ReceivedRecord[] = [];
  for (const stretch of stretches) {
    const last = page[limit - 1];
    if (last && compareKeys(stretch.newest, sortKeyOf(last)) < 0) break;
    const found = (await scan(stretch, filter, signal)).filter((record) => isOlder(sortKeyOf(record)));
    if (found.length) page = newestFirst(page.concat(found)).slice(0, limit);
  }
  return page;
}

/** A position is `<the file's start time>.<byte>`. */
export async function findArrivals(
  segments: readonly Segment[],
  filter: Filter,
  limit: number,
  after: string | undefined,
  signal: AbortSignal,
): Promise<Arrivals> {
  const last = segments.at(-1);
  const position = `${last?.startedAt ?? 0}.${last?.size ?? 0}`;
  const [startedAt = 0, byte = 0] = (after ?? position).split('.').map(Number);
  const recent = segments.filter((segment) => segment.startedAt >= startedAt);
  let records: ReceivedRecord[] = [];
  for (const stretch of stretchesFor(recent, filter).reverse()) {
    const start = Math.max(stretch.start, stretch.segment.startedAt === startedAt ? byte : 0);
    if (start >= stretch.end || records.length > limit) break;
    records = (await scan({ ...stretch, start }, filter, signal)).concat(records);
  }
  return { records: records.slice(-limit), position, truncated: records.length > limit };
}
