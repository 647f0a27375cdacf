import { useState } from 'preact/hooks';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import type { ServerInfo } from '../../server/api.js';
import { formatDay, formatInstant, formatMoment, sourceOf } from '../data/format.js';
import { filterOf, hrefWith } from '../data/route.js';
import { useFeed } from '../data/use-feed.js';
import { Detail } from '../detail/detail.js';
import { useKeys } from '../ui/keys.js';
import { Link } from '../ui/link.js';
import { Blank, Failure } from '../ui/notice.js';
import { Row, Rows, tabStop } from '../ui/rows.js';
import { FilterBar } from './filter-bar.js';
import { FirstRecord } from './first-record.js';
import { Histogram } from './histogram.js';
import { Summary } from './summary.js';

function RecordList({ records, open }: { records: ReceivedRecord[]; open: string | null }) {
  const stop = tabStop(records, open);
  const dayOf = (index: number) => formatDay(records[index]?.time ?? Date.now());
  return (
    <Rows label="Records, newest first">
      {records.map((record, index) => (
        <li key={record.id}>
          {dayOf(index) !== dayOf(index - 1) && <h2 class="day">{dayOf(index)}</h2>}
          <Row record={record} layout="line" open={open} stop={stop}>
            <time>{formatInstant(record.time)}</time>
            <span class="level">{record.level}</span>
            <bdi class="source">{sourceOf(record)}</bdi>
            <Summary record={record} />
          </Row>
        </li>
      ))}
    </Rows>
  );
}

function LateArrivals({ records }: { records: ReceivedRecord[] }) {
  const times = records.map(({ time }) => time);
  const since = Math.min(...times);
  return (
    <p class="notice">
      Records from {formatMoment(since)} arrived late, and belong further down.{' '}
      <Link href={hrefWith({ since, until: Math.max(...times) + 1 })}>Show them</Link>
    </p>
  );
}

/** The newest records as they arrive, below their histogram. */
export function RecordsView({ route, info }: { route: URLSearchParams; info: ServerInfo }) {
  const [isPaused, setPaused] = useState(false);
  const filter = filterOf(route);
  const { feed, error, arrivals, loadOlder } = useFeed(filter, { pageSize: 100, capacity: 500, isPaused });
  const records = feed?.records ?? [];
  useKeys({ p: () => setPaused(!isPaused) });

  function showOlder() {
    // The tail would push the older records off the page again.
    setPaused(true);
    loadOlder();
  }

  return (
    <main class="view">
      <FilterBar route={route} loggers={records.map(({ logger }) => logger)}>
        <button
          type="button"
          class="button live"
          data-state={isPaused ? 'paused' : error ? 'failing' : 'live'}
          title={`${isPaused ? 'Resume' : 'Pause'} (P)`}
          onClick={() => setPaused(!isPaused)}
        >
          {isPaused ? 'Paused' : error ? 'Waiting' : 'Live'}
        </button>
      </FilterBar>
      <Failure error={error} />
      <div class="split">
        <div class="pane">
          {records.length > 0 && <Histogram filter={filter} arrivals={arrivals} />}
          {feed?.late && <LateArrivals records={feed.late} />}
          <div class="scroll" key={filter}>
            <RecordList records={records} open={route.get('record')} />
            {feed?.older && (
              <button type="button" class="button older" onClick={showOlder}>
                Load older records
              </button>
            )}
            {feed?.records.length === 0 &&
              (filter ? (
                <Blank title="No records match">
                  <p>
                    New ones that do will appear here. <Link href="./">Clear the filters</Link>
                  </p>
                </Blank>
              ) : (
                <FirstRecord info={info} />
              ))}
          </div>
        </div>
        <Detail route={route} onPage={records} />
      </div>
    </main>
  );
}
