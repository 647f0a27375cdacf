import type { FlushResult, LogRecord } from '../core/logger/types.js';
import { checkOptions } from '../core/support/check-options.js';
import { isRecent, now } from '../core/support/clock.js';
import { host, isEdge } from '../core/support/host.js';
import { guarded, report } from '../core/support/report.js';
import { currentOwner } from '../core/support/running.js';
import { within } from '../core/support/within.js';
import { createBatcher } from './batcher.js';
import { COUNT, isUrgent, total } from './chunk.js';
import { createDiagnosis } from './diagnose.js';
import { createEchoFilter } from './echo.js';
import { createExit } from './exit.js';
import { createHome } from './home.js';
import { createIntake } from './intake.js';
import { createLedger } from './ledger.js';
import { type Consent, isConsent, type RemoteAppenderOptions, readOptions } from './options.js';
import { createOutbox } from './outbox.js';
import { pageWatch } from './page-events.js';
import { createScheduler, RECHECK_MS } from './scheduler.js';
import { createSender } from './sender.js';
import { createTransport, type Guard } from './transport.js';

const FLUSH_MS = 20_000;
/** For this long after the page is hidden, records leave at once. A background tab then batches again. */
const LEAVING_MS = 3000;

/** An appender whose records wait in an outbox until the server has acknowledged them. */
export interface RemoteAppender {
  (record: LogRecord): void;
  /** Sends now, unless the server has asked for a pause. Never rejects, and gives up waiting after 20 s. */
  flush(): Promise<FlushResult>;
  /** Flushes and stops watching the page. What could not be sent is still retried. */
  close(): Promise<FlushResult>;
  /** `granted` releases what was held. `denied` erases what is held and stowed, takes no more, and tells other tabs. */
  setConsent(consent: Consent): void;
}

/**
 * Stows records in IndexedDB, posts them to `url` in batches, and deletes them once they are acknowledged.
 * What a closed tab or an outage left behind is sent on the next visit. Without IndexedDB the outbox
 * is in memory. In an edge runtime it sends only when flushed, which `withLogging` does.
 *
 * @throws TypeError naming a wrong option.
 */
export function remoteAppender(options: RemoteAppenderOptions): RemoteAppender {
  const settings = readOptions(options);
  let owner = currentOwner();
  let hiddenAt: number | undefined;
  let latest: LogRecord;
  let hasUrgent: boolean | undefined;

  const isGranted = () => settings.consent === 'granted';
  const guard: Guard = (run) => guarded(run, owner);
  const atHome = createHome();
  const unlessEcho = createEchoFilter(settings.url);
  const batcher = createBatcher(settings.maxBytes);
  const scheduler = createScheduler(
    isGranted,
    () => intake.sealAll(),
    () => guard(sender.sendNext),
  );
  const ledger = createLedger((count, reason) => {
    scheduler.sendWithin(RECHECK_MS);
    guard(() => settings.onDrop?.(count, reason));
  });
  const outbox = createOutbox(settings, ledger, isGranted, scheduler.sendNow, () => applyConsent('denied'));
  const intake = createIntake(settings, outbox, ledger);
  const diagnose = createDiagnosis(settings.url, (error) => report(error, owner));
  const post = createTransport(settings, guard, isGranted, scheduler.timeoutMs);
  const sender = createSender(settings, outbox, ledger, batcher, scheduler, post, diagnose);
  const exit = createExit(settings, outbox, batcher, sender, guard);
  const watchPage = pageWatch(() => leave(true), scheduler.sendNow);

  /** Any of the three ways may be the only one that outlives the page. */
  function leave(isHide?: boolean): void {
    if (isHide) hiddenAt = now();
    intake.sealAll();
    if (scheduler.maySend()) guard(() => exit.sendAtHand(isHide));
    outbox.stow(true);
  }

  function handOver(): Promise<void> {
    // A closed appender may be configured again.
    watchPage(true);
    if (isRecent(hiddenAt, LEAVING_MS)) leave();
    else intake.stowSoon(hasUrgent);
    const wait = hasUrgent || intake.hasFullBatch() ? 0 : settings.interval;
    hasUrgent = false;
    return unlessEcho(latest, () => scheduler.sendWithin(wait));
  }

  function append(record: LogRecord): void {
    owner = currentOwner();
    if (settings.consent === 'denied') {
      ledger.dropRecords(1, 'consent');
      return;
    }
    intake.takeIn(record);
    if (isEdge()) return;
    latest = record;
    hasUrgent ||= isUrgent(record);
    atHome(handOver);
  }

  async function sendAndCount(): Promise<FlushResult> {
    await guard(() => within(FLUSH_MS, exit.awaitAnswers().then(scheduler.sendAll)));
    intake.stowSoon(true);
    await outbox.survey();
    return ledger.counts(total(outbox.upTo(), COUNT));
  }

  // At the edge the work has to belong to the request that asks for it.
  const flush = () =>
    isEdge() ? sendAndCount() : new Promise<FlushResult>((resolve) => atHome(() => resolve(sendAndCount())));

  async function close(): Promise<FlushResult> {
    const counts = await flush();
    // What is in memory may still need the exit path.
    if (!counts.pending) watchPage(false);
    return counts;
  }

  function applyConsent(next: Consent, isNews?: boolean): void {
    settings.consent = next;
    settings.onConsent?.();
    if (isGranted()) outbox.adoptStashes();
    intake.stowSoon(true);
    if (next === 'denied') outbox.erase(isNews);
    // An earlier visit may have left a backlog.
    if (host.indexedDB || outbox.upTo().length) scheduler.sendWithin(0);
  }

  function setConsent(next: Consent): void {
    checkOptions({ consent: next }, { consent: isConsent }, 'consent');
    applyConsent(next, true);
  }

  if (!isEdge()) watchPage(true);
  setConsent(settings.consent);
  return Object.assign(append, { flush, close, setConsent, liveSettings: settings });
}
