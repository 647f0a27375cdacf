import { useEffect, useState } from 'preact/hooks';
import type { ServerInfo } from '../server/api.js';
import { formatDuration } from './data/format.js';
import { logOut } from './data/request.js';
import { filterOf, hrefWith, useRoute } from './data/route.js';
import { LevelsView } from './levels/levels-view.js';
import { ErrorsView } from './records/errors-view.js';
import { RecordsView } from './records/records-view.js';
import { VisitView } from './records/visit-view.js';
import { Brand } from './ui/icon.js';
import { Link } from './ui/link.js';
import { Blank, Failure } from './ui/notice.js';

const TABS = [
  { view: undefined, title: 'Records' },
  { view: 'errors', title: 'Errors' },
  { view: 'levels', title: 'Levels' },
];

const STORES = { files: 'Files', clickhouse: 'ClickHouse', otlp: 'OTLP' };

const Forwarded = ({ location }: ServerInfo) => (
  <main class="view">
    <Blank title="Records are forwarded">
      <p>
        This server keeps none. It sends them to the OpenTelemetry endpoint <code>{location}</code>, so read
        them there. <Link href="?view=levels">Level rules</Link> work here as usual.
      </p>
    </Blank>
  </main>
);

interface ShellProps {
  info: ServerInfo;
  /** How far the server's clock is ahead of this one. */
  skewMs: number;
  onLogout(): void;
}

/** The bar at the top, and the view that the address names. */
export function Shell({ info, skewMs, onLogout }: ShellProps) {
  const route = useRoute();
  const [error, setError] = useState<Error>();
  const visit = route.get('visit');
  const tab = TABS.find(({ view }) => view === route.get('view')) ?? TABS[0];

  useEffect(() => {
    document.title = `${visit ? 'Visit' : tab?.title} · stowlog`;
  }, [tab, visit]);

  function currentView() {
    if (tab?.view === 'levels') return <LevelsView route={route} skewMs={skewMs} />;
    if (info.store === 'otlp') return <Forwarded {...info} />;
    if (visit) return <VisitView key={visit} route={route} visit={visit} />;
    if (tab?.view === 'errors') return <ErrorsView route={route} skewMs={skewMs} />;
    return <RecordsView route={route} info={info} />;
  }

  return (
    <>
      <header class="top">
        <Link href="./" aria-label="stowlog: all records">
          <Brand />
        </Link>
        <nav aria-label="Views">
          {TABS.map((each) => (
            <Link
              key={each.title}
              href={hrefWith({ view: each.view }, filterOf(route))}
              aria-current={each === tab && 'page'}
            >
              {each.title}
            </Link>
          ))}
        </nav>
        <span class="store" title={`${info.location} · stowlog ${info.version}`}>
          {STORES[info.store]}
          {info.store !== 'otlp' && ` · kept for ${formatDuration(info.retainMs)}`}
        </span>
        <button type="button" class="button quiet" onClick={() => logOut().then(onLogout, setError)}>
          Log out
        </button>
      </header>
      <Failure error={error} />
      {currentView()}
    </>
  );
}
