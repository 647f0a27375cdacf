import { useEffect, useRef, useState } from 'preact/hooks';
import type { RecordsPage, TailPage } from '../../server/api.js';
import { addArrivals, addPage, type Feed } from './feed.js';
import { repeat } from './repeat.js';
import { request } from './request.js';
import { withParams } from './route.js';

interface FeedOptions {
  pageSize: number;
  /** The most records that the tail keeps on the page. */
  capacity: number;
  isPaused?: boolean;
}

/** A feed and the controls around it. */
export interface LiveFeed {
  /** Missing until the first page is here. */
  feed?: Feed;
  error?: Error;
  /** Grows whenever records arrive. */
  arrivals: number;
  loadOlder(): Promise<void>;
}

const TAIL_LIMIT = 500;

/** Loads the newest records that pass `filter`, a query string, and follows the tail. */
export function useFeed(filter: string, { pageSize, capacity, isPaused }: FeedOptions): LiveFeed {
  const [feed, setFeed] = useState<Feed>();
  const [error, setError] = useState<Error>();
  const [arrivals, setArrivals] = useState(0);
  const latest = useRef({ filter, isPaused });
  latest.current = { filter, isPaused };

  const fetchPage = (params?: Feed['older'], signal?: AbortSignal) =>
    request<RecordsPage>(`records?${withParams(filter, { ...params, limit: pageSize })}`, { signal });

  useEffect(() => {
    let position: string | undefined;

    async function advance(signal: AbortSignal) {
      if (position !== undefined && latest.current.isPaused) return;
      const query = withParams(filter, { after: position, limit: TAIL_LIMIT });
      const tail = await request<TailPage>(`tail?${query}`, { signal });
      if (position !== undefined && latest.current.isPaused) return;
      // A truncated tail would leave a gap, so the feed starts afresh.
      if (position === undefined || tail.truncated) {
        setFeed(addPage({ records: [] }, await fetchPage(undefined, signal)));
      } else if (tail.records.length) {
        setFeed((known) => known && addArrivals(known, tail.records, capacity));
      }
      if (tail.records.length) setArrivals((count) => count + 1);
      position = tail.position;
      setError(undefined);
    }

    return repeat(advance, (failure) => {
      // What is on the page belongs to the filter before.
      if (position === undefined) setFeed(undefined);
      setError(failure);
    });
  }, [filter]);

  async function loadOlder() {
    try {
      let longer = feed;
      // Paging from a time brings known records first.
      while (longer?.older && longer.records.length === feed?.records.length) {
        longer = addPage(longer, await fetchPage(longer.older));
      }
      if (latest.current.filter !== filter) return;
      setFeed((known) =>
        known && longer ? addArrivals(longer, known.records, Number.POSITIVE_INFINITY) : known,
      );
      setError(undefined);
    } catch (failure) {
      setError(failure as Error);
    }
  }

  return { feed, error, arrivals, loadOlder };
}
