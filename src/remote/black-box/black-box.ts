import type { Appender, Fields, LogRecord } from '../../core/logger/types.js';
import { checkOptions, isObject } from '../../core/support/check-options.js';
import { isRecent, now } from '../../core/support/clock.js';
import { host } from '../../core/support/host.js';
import { listen } from '../../core/support/listen.js';
import { DEFAULT_KEEP, type FlightRecorderOptions, flightRecorder } from '../../filters/flight-recorder.js';
import { createHome } from '../home.js';
import { PROMPT_WRITES, SHARE_MS } from '../intake.js';
import type { WithSettings } from '../options.js';
import type { RemoteAppender } from '../remote-appender.js';
import { eraseMarkers, findCrashes, type Marker, placeMarker } from './crash-watch.js';
import { HISTORY_VERSION, type History, saveHistory, takeHistory } from './stowed-history.js';

const NAVIGATION_MS = 3000;

function crashRecords([time, context, records]: History): LogRecord[] {
  return [
    ...records,
    {
      time,
      level: 'fatal',
      kind: 'message',
      logger: 'browser.crash',
      thread: 'main',
      message: 'The page crashed or was killed',
      context: context ?? undefined,
    },
  ];
}

/**
 * A flight recorder whose history outlives the page. An error arrives with what happened on the tab's earlier
 * pages too. When a visible page dies, the next visit sends its history and one Fatal from `browser.crash`.
 * It stores nothing without the consent of `remote`. Outside a page it is a `flightRecorder`.
 *
 * @throws TypeError naming a wrong option.
 */
export function blackBox(options: FlightRecorderOptions, remote: RemoteAppender): Appender {
  const settings = (remote as RemoteAppender & WithSettings)?.liveSettings;
  checkOptions({ appender: settings }, { appender: isObject }, 'appender');
  const held: LogRecord[] = [];
  const recorder = flightRecorder(options, remote, held);
  if (!host.document) return recorder;

  /** The key of the tab's history in sessionStorage, and the start of each marker's in localStorage. */
  const name = `stowlog.box:${settings.url} ${HISTORY_VERSION} `;
  const atHome = createHome();
  let context: Fields | undefined;
  let marker: Marker | undefined;
  let isOpen = false;
  /** From `pagehide` until `pageshow`. The history then belongs to the tab's next page. */
  let hasLeft = false;
  let writes = 0;
  let lastAt: number | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const isGranted = () => settings.consent === 'granted';
  const current = (): History => [now(), context, held];

  /** Taken and not just read, because a tab that this page opens starts with a copy of sessionStorage. */
  function inherit(): void {
    if (hasLeft || !isGranted()) return;
    held.unshift(...(takeHistory('sessionStorage', name)?.[2] ?? []));
    held.splice(0, held.length - (options.keep ?? DEFAULT_KEEP));
  }

  function save(): void {
    clearTimeout(timer);
    timer = undefined;
    marker?.rewrite();
    if (hasLeft && isGranted()) saveHistory('sessionStorage', name, current());
  }

  function saveLater(): void {
    if (marker) timer ??= setTimeout(save, SHARE_MS);
  }

  function removeMarker(): void {
    marker?.sayGoodbye();
    marker = undefined;
  }

  /** A browser may end a hidden page without a word, so only a visible one has a marker. */
  function updateMarker(): void {
    if (isGranted() && !hasLeft && !host.document?.hidden) marker ??= placeMarker(name, current);
    else removeMarker();
  }

  /** Firefox decides before `pagehide` that a page with a lock is not cached. The page may yet stay. */
  function prepareToLeave(): void {
    removeMarker();
    setTimeout(updateMarker, NAVIGATION_MS);
  }

  function leave(): void {
    // A frame of this page may have left before it.
    inherit();
    hasLeft = true;
    updateMarker();
    save();
  }

  function resume(): void {
    // What this page held has been through the tab's other pages since.
    if (hasLeft && isGranted()) held.splice(0);
    hasLeft = false;
    inherit();
    updateMarker();
  }

  function applyConsent(): void {
    if (settings.consent === 'denied') {
      held.splice(0);
      context = undefined;
      takeHistory('sessionStorage', name);
      eraseMarkers(name);
    }
    if (isOpen) resume();
    if (isGranted()) findCrashes(name, isGranted, (history) => crashRecords(history).forEach(remote));
  }

  function onStorage(event: StorageEvent): void {
    if (!event.key?.startsWith(name)) return;
    // An app may answer each such event with a request, whose record would set off the next in another window.
    event.stopImmediatePropagation();
    // The page before may leave after this one has come.
    inherit();
  }

  const listeners = {
    visibilitychange: updateMarker,
    beforeunload: prepareToLeave,
    pagehide: leave,
    pageshow: resume,
    storage: onStorage,
  };

  function open(): void {
    isOpen = true;
    listen(listeners, true, true);
    settings.onConsent = applyConsent;
    applyConsent();
  }

  function append(record: LogRecord): void {
    // A closed appender may be configured again.
    if (!isOpen) open();
    if (settings.consent === 'denied') {
      remote(record);
      return;
    }
    const before = held.length;
    context = record.context;
    recorder(record);
    // At once and not in a microtask, because the code that logged this may be about to hang.
    writes = isRecent(lastAt, SHARE_MS) ? writes + 1 : 0;
    lastAt = now();
    if (writes < PROMPT_WRITES || hasLeft || held.length < before) save();
    else atHome(saveLater);
  }

  function close() {
    if (isOpen) leave();
    isOpen = false;
    listen(listeners, false, true);
    return remote.close();
  }

  open();
  return Object.assign(append, recorder, { close });
}
