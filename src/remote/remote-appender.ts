import type { FlushResult, LogRecord } from '../core/logger/types.js';
import { checkOptions } from '../core/support/check-options.js';
import { isEdge } from '../core/support/host.js';
import { guarded } from '../core/support/report.js';
import { within } from '../core/support/within.js';
import { BATCH_BYTES } from './batcher.js';
import { COUNT, isUrgent, total } from './chunk.js';
import { createIntake } from './intake.js';
import { createLedger } from './ledger.js';
import { type Consent, isConsent, type RemoteAppenderOptions, readOptions } from './options.js';
import { createOutbox } from './outbox.js';
import { watchPage } from './page-events.js';
import { createScheduler } from './scheduler.js';
import { createSender } from './sender.js';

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
  /** `granted` releases what was held. `denied` erases what is held and stowed, and takes no more. */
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
  const { interval } = settings;
  const ledger = createLedger(settings, () => scheduler.sendWithin(interval));
  const outbox = createOutbox(settings, ledger.dropChunks, () => scheduler.sendWithin(0));
  const intake = createIntake(settings, outbox, ledger);
  const sender = createSender(settings, outbox, ledger);
  const scheduler = createScheduler(settings, sender, intake.sealAll);
  let stopWatching: (() => void) | undefined;
  let leavingUntil = 0;
  let queued = false;
  let urgent = false;

  async function sendBeforeLeaving(): Promise<void> {
    // After a failure the back-off holds again, until the page is next hidden or left.
    if ((await sender.sendBeforeLeaving()) && sender.failures) leavingUntil = 0;
  }

  function handOver(): void {
    const leaving = Date.now() < leavingUntil;
    if (leaving) intake.sealAll();
    else intake.seal();
    outbox.stow(leaving);
    if (leaving && scheduler.maySend()) guarded(sendBeforeLeaving);
    if (outbox.held.size) scheduler.sendWithin(urgent || intake.freshBytes() >= BATCH_BYTES ? 0 : interval);
    queued = urgent = false;
  }

  function onLeave(): void {
    leavingUntil = Date.now() + LEAVING_MS;
    handOver();
  }

  function watch(): void {
    stopWatching ??= watchPage(onLeave, scheduler.retryNow);
  }

  function append(record: LogRecord): void {
    if (settings.consent === 'denied') {
      ledger.dropRecords(1, 'consent');
      return;
    }
    intake.push(record);
    if (isEdge()) return;
    // A closed appender may be configured again.
    watch();
    urgent ||= isUrgent(record);
    if (!queued) queueMicrotask(handOver);
    queued = true;
  }

  async function flush(): Promise<FlushResult> {
    await guarded(() => within(FLUSH_MS, scheduler.drain()));
    intake.seal();
    const { waiting } = await outbox.take();
    return { delivered: ledger.delivered, pending: total(waiting, COUNT), dropped: ledger.dropped };
  }

  async function close(): Promise<FlushResult> {
    const counts = await flush();
    // What is in memory may still need the exit path.
    if (!counts.pending) {
      stopWatching?.();
      stopWatching = undefined;
    }
    return counts;
  }

  function setConsent(consent: Consent): void {
    checkOptions({ consent }, { consent: isConsent }, 'consent');
    settings.consent = consent;
    intake.seal();
    if (consent === 'denied') outbox.erase();
    outbox.stow();
    // An earlier visit may have left a backlog.
    if (outbox.held.size || 'indexedDB' in globalThis) scheduler.sendWithin(0);
  }

  if (!isEdge()) watch();
  setConsent(settings.consent);
  return Object.assign(append, { flush, close, setConsent });
}
