import type { Filter } from '../../query/filter.js';
import { compareKeys, type SortKey, sortKeyOf } from '../../query/sort-key.js';
import type { Arrivals, Page } from '../store.js';
import { type Match, scan, stretchesFor } from './scan.js';
import type { Segment } from './segment.js';

/** A record can have a megabyte, so `limit` alone does not bound the memory that an answer takes. */
const MAX_ANSWER_LENGTH = 8 * 1024 * 1024;

/** How many of the first matches go into an answer. One always does. */
function countFitting(matches: Match[], limit: number): number {
  let count = 0;
  let total = 0;
  for (const { length } of matches) {
    total += length;
    if (count === limit || (count && total > MAX_ANSWER_LENGTH)) break;
    count++;
  }
  return count;
}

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
): Promise<Page> {
  const isOlder = (key: SortKey) => !before || compareKeys(key, before) < 0;
  const stretches = stretchesFor(segments, filter)
    .filter(({ oldest }) => isOlder(oldest))
    .sort((a, b) => compareKeys(b.newest, a.newest));
  // The page, and then the first match that does not fit, which keeps older ones from slipping in.
  let kept: (Match & { key: SortKey })[] = [];
  let count = 0;
  for (const stretch of stretches) {
    const beyond = kept[count];
    if (beyond && compareKeys(stretch.newest, beyond.key) < 0) break;
    for (const match of await scan(stretch, filter, signal)) {
      const key = sortKeyOf(match.record);
      if (isOlder(key)) kept.push({ ...match, key });
    }
    kept.sort((a, b) => compareKeys(b.key, a.key));
    count = countFitting(kept, limit);
    kept = kept.slice(0, count + 1);
  }
  return { records: kept.slice(0, count).map(({ record }) => record), hasMore: kept.length > count };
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
  let lastFirst: Match[] = [];
  let count = 0;
  for (const stretch of stretchesFor(recent, filter).reverse()) {
    const start = Math.max(stretch.start, stretch.segment.startedAt === startedAt ? byte : 0);
    if (start >= stretch.end || lastFirst.length > count) break;
    lastFirst = lastFirst.concat((await scan({ ...stretch, start }, filter, signal)).reverse());
    count = countFitting(lastFirst, limit);
  }
  const records = lastFirst.slice(0, count).map(({ record }) => record);
  return { records: records.reverse(), position, truncated: lastFirst.length > count };
}
