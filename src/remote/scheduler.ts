import { isEdge } from '../core/support/host.js';
import { guarded } from '../core/support/report.js';
import type { Settings } from './options.js';
import type { Sender } from './sender.js';

const POLL_MS = 20;
/** How soon to look again at chunks that another tab has claimed, in case it has died. */
const RECHECK_MS = 1000;
/** Longer than one batch can take. An edge runtime can cancel a sender, which then never signs off. */
const TURN_MS = 20_000;

/** Decides when the sender runs: one batch at a time, with one timer, and with none when idle. */
export function createScheduler(settings: Settings, sender: Sender, prepare: () => void) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let dueAt = Infinity;
  let busyUntil = 0;
  let runs = 0;

  const maySend = () => settings.consent === 'granted' && Date.now() >= sender.blockedUntil;

  function cancelTimer(): void {
    clearTimeout(timer);
    dueAt = Infinity;
  }

  function sendWithin(ms: number): void {
    const at = Math.max(Date.now() + ms, sender.retryAt, sender.blockedUntil);
    // In an edge runtime a timer dies with the request that set it.
    if (at >= dueAt || settings.consent !== 'granted' || isEdge()) return;
    cancelTimer();
    dueAt = at;
    timer = setTimeout(onTimer, at - Date.now());
    // In Node, retrying must not keep a finished script alive.
    if (sender.failures) timer.unref?.();
  }

  function onTimer(): void {
    cancelTimer();
    if (Date.now() < Math.max(busyUntil, sender.retryAt)) sendWithin(POLL_MS);
    else guarded(run);
  }

  async function run(): Promise<void> {
    let next: Awaited<ReturnType<Sender['sendNext']>> = 'now';
    runs++;
    cancelTimer();
    prepare();
    try {
      while (next === 'now' && maySend()) {
        busyUntil = Date.now() + TURN_MS;
        next = await sender.sendNext();
      }
    } finally {
      busyUntil = 0;
    }
    if (next) sendWithin(RECHECK_MS);
  }

  return {
    maySend,
    sendWithin,

    retryNow(): void {
      sender.retryAt = 0;
      sendWithin(0);
    },

    /** Waits for sends under way, then sends the rest. It polls, as requests may not share a promise. */
    async drain(): Promise<void> {
      // Any run that starts from now on takes the caller's records along, so many callers make one attempt.
      const ownRun = runs + 1;
      while (runs <= ownRun && (Date.now() < busyUntil || sender.keepaliveBytes)) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
      if (runs < ownRun) await run();
    },
  };
}
