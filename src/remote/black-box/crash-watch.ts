import { attempt } from '../../core/support/attempt.js';
import { host } from '../../core/support/host.js';
import { randomId } from '../../core/support/random-id.js';
import { ignore } from '../../core/support/report.js';
import { sleep } from '../../core/support/sleep.js';
import { type History, saveHistory, takeHistory } from './stowed-history.js';

// A visible page keeps a marker in localStorage, and holds a Web Lock of the same name. The browser frees the lock
// of a page that dies, and never that of one which is merely busy. So a marker with a free lock is a crash.

/** A goodbye reaches another process's localStorage a little later than it frees the lock. */
const GOODBYE_MS = 500;
/** Bounds the storage when every visit dies before it can report the last. */
const MAX_MARKERS = 8;

const markersOf = (prefix: string): string[] =>
  attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(prefix))) ?? [];

/** Locks exist only in secure contexts, and a sandboxed frame is refused them. */
function withFreeLock(name: string, work: () => unknown): void {
  host.navigator?.locks?.request(name, { ifAvailable: true }, (lock) => lock && work()).catch(ignore);
}

/** Hands over what each dead page has left. Only one tab gets it. */
export function findCrashes(
  prefix: string,
  isAllowed: () => boolean,
  report: (history: History) => void,
): void {
  for (const key of markersOf(prefix)) {
    withFreeLock(key, async () => {
      await sleep(GOODBYE_MS);
      const history = isAllowed() && takeHistory('localStorage', key);
      if (history) report(history);
    });
  }
}

export function eraseMarkers(prefix: string): void {
  for (const key of markersOf(prefix)) takeHistory('localStorage', key);
}

/**
 * The marker of one spell in which the page is visible.
 *
 * @internal
 */
export interface Marker {
  rewrite(): void;
  /** Removes it. That frees the lock too, which would keep the page out of the back/forward cache. */
  sayGoodbye(): void;
}

export function placeMarker(prefix: string, current: () => History): Marker {
  const key = prefix + randomId();
  let isRemoved = markersOf(prefix).length >= MAX_MARKERS;
  let release: ((value?: unknown) => void) | undefined;

  function update(): void {
    // Before the lock is held, another tab would take a marker for a dead page's.
    if (release && !isRemoved) saveHistory('localStorage', key, current());
  }

  withFreeLock(
    key,
    () =>
      isRemoved ||
      new Promise((resolve) => {
        release = resolve;
        update();
      }),
  );

  return {
    rewrite: update,
    sayGoodbye() {
      isRemoved = true;
      takeHistory('localStorage', key);
      release?.();
    },
  };
}
