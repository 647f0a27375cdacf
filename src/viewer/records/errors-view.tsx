import { errorHeading } from '../../core/text/render-error.js';
import { isErrorData } from '../../core/values/inspect.js';
import type { ErrorGroup, ErrorGroups } from '../../server/api.js';
import { countOf, formatAge, formatCount, formatMoment, oneLine } from '../data/format.js';
import { keyOf } from '../data/open-record.js';
import { filterOf, hrefWith } from '../data/route.js';
import { useClock } from '../data/use-clock.js';
import { useQuery } from '../data/use-query.js';
import { Detail } from '../detail/detail.js';
import { Link } from '../ui/link.js';
import { Blank, Failure } from '../ui/notice.js';
import { Row, Rows, tabStop } from '../ui/rows.js';
import { FilterBar } from './filter-bar.js';

const REFRESH_MS = 5000;

function Cause({ latest: { error, message, logger } }: ErrorGroup) {
  let root = error?.cause;
  while (isErrorData(root) && root.cause !== undefined) root = root.cause;
  return (
    <span class="cause">
      <bdi class="message">{oneLine(error ? errorHeading(error) : message)}</bdi>
      <span>
        <bdi class="source">{oneLine(logger)}</bdi>
        {root !== undefined && <bdi>caused by {oneLine(isErrorData(root) ? errorHeading(root) : root)}</bdi>}
      </span>
    </span>
  );
}

const Seen = ({ label, time, now }: { label: string; time: number; now: number }) => (
  <time title={formatMoment(time)}>
    <span>{label} </span>
    {formatAge(now - time)}
  </time>
);

/** Errors grouped by cause, the most frequent first. A row opens the latest of its group. */
export function ErrorsView({ route, skewMs }: { route: URLSearchParams; skewMs: number }) {
  const filter = filterOf(route);
  const now = useClock(REFRESH_MS) + skewMs;
  const { data, error } = useQuery<ErrorGroups>(`errors?${filter}`, now);
  const groups = data?.groups ?? [];
  const records = groups.map(({ latest }) => latest);
  const open = route.get('record');
  const stop = tabStop(records, open);

  return (
    <main class="view">
      <FilterBar route={route} loggers={records.map(({ logger }) => logger)} />
      <Failure error={error} />
      <div class="split">
        <div class="pane">
          <div class="scroll">
            {groups.length > 0 && (
              <div class="group heads" aria-hidden="true">
                <span>{countOf(groups.length, 'cause')}</span>
                <span>First seen</span>
                <span>Last seen</span>
                <span>Records</span>
              </div>
            )}
            <Rows label="Errors, most frequent first">
              {groups.map((group) => (
                <li key={group.id} class="with-count">
                  <Row record={group.latest} layout="group" open={open} stop={stop}>
                    <Cause {...group} />
                    <Seen label="first" time={group.firstSeen} now={now} />
                    <Seen label="last" time={group.lastSeen} now={now} />
                  </Row>
                  <Link
                    class="count"
                    href={hrefWith({ group: group.id }, filter)}
                    aria-label={`List ${countOf(group.count, 'record')}`}
                    title="List these records"
                    tabIndex={!open || keyOf(group.latest) === open ? 0 : -1}
                  >
                    {formatCount(group.count)}
                  </Link>
                </li>
              ))}
            </Rows>
            {data?.groups.length === 0 && (
              <Blank title={filter ? 'No errors match' : 'No errors'}>
                <p>Exceptions, and records at error or fatal, are grouped here by their cause.</p>
              </Blank>
            )}
          </div>
        </div>
        <Detail route={route} onPage={records} />
      </div>
    </main>
  );
}
