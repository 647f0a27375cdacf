import { now } from '../core/support/clock.js';
import { host, isEdge } from '../core/support/host.js';
import { sleep } from '../core/support/sleep.js';
import { backOffMs } from './retry.js';

const POLL_MS = 20;
/** How soon to look again at chunks that another tab has claimed, in case it has died. */
export const RECHECK_MS = 1000;
/** Longer than one batch can take. An edge runtime can cancel a sender, which then never signs off. */
const TURN_MS = 20_000;
const TIMEOUT_MS = 15_000;
/** For the first attempts outside a browser, where a hanging request keeps a script from ending. */
const SERVER_TIMEOUT_MS = 4000;
/** In place of a delay, which no wish to send sooner can then beat. */
const BACKING_OFF = -1;

/** After a batch: rest, look again later, or go on at once. */
export const enum Next {
  Rest,
  Later,
  Now,
}

/**
 * Decides when to send: one batch at a time, with one timer, and with none when idle.
 * A wait is over when its timer fires, whatever the clock has been set to.
 *
 * @internal
 */
export interface Scheduler {
  /** Unless a back-off lasts longer. */
  sendWithin(ms: number): void;
  /** Cuts a back-off short. */
  sendNow(): void;
  /** Waits for the turn under way, then sends the rest. */
  sendAll(): Promise<void>;
  noteSuccess(): void;
  /** Backs off. Nothing cuts the server's own `retryAfterMs` short. Returns the failures in a row. */
  noteFailure(retryAfterMs: number): number;
  maySend(): boolean;
  timeoutMs(): number;
}

export function createScheduler(
  isGranted: () => boolean,
  prepare: () => void,
  sendNext: () => Promise<Next | undefined>,
): Scheduler {
  let timer: ReturnType<typeof setTimeout> | undefined;
  /** What the timer was set for. */
  let delay = Infinity;
  let failures = 0;
  let blockedUntil = 0;
  let busyUntil = 0;
  let turns = 0;
  let turn: Promise<void>;

  const maySend = () => isGranted() && now() >= blockedUntil;
  const isSending = () => now() < busyUntil;

  /** `Infinity` only cancels the timer. */
  function setTimer(ms: number): void {
    clearTimeout(timer);
    delay = ms;
    // In an edge runtime a timer dies with the request that set it.
    if (ms === Infinity || isEdge()) return;
    timer = setTimeout(onTimer, ms);
    // In Node, retrying must not keep a finished script alive.
    if (failures) timer.unref?.();
  }

  function onTimer(): void {
    blockedUntil = delay = 0;
    if (!isSending()) turn = takeTurn();
  }

  function sendWithin(ms: number): void {
    if (ms < delay && isGranted()) setTimer(ms);
  }

  function sendNow(): void {
    if (maySend()) setTimer(0);
  }

  async function takeTurn(): Promise<void> {
    const ownTurn = ++turns;
    let next: Next | undefined = Next.Now;
    prepare();
    if (now() >= blockedUntil) setTimer(Infinity);
    // A turn that has outlasted its time may have been followed by another.
    while (next === Next.Now && ownTurn === turns && maySend()) {
      busyUntil = now() + TURN_MS;
      next = await sendNext();
    }
    busyUntil = 0;
    // The timer fired meanwhile.
    if (!delay) setTimer(0);
    if (next) sendWithin(RECHECK_MS);
  }

  return {
    sendWithin,
    sendNow,
    maySend,
    timeoutMs: () => (host.location || failures > 1 ? TIMEOUT_MS : SERVER_TIMEOUT_MS),

    noteSuccess() {
      failures = 0;
      if (delay === BACKING_OFF) sendNow();
    },

    noteFailure(retryAfterMs) {
      blockedUntil = Math.max(blockedUntil, retryAfterMs && now() + retryAfterMs);
      setTimer(Math.max(backOffMs(++failures, Math.random()), blockedUntil - now()));
      delay = BACKING_OFF;
      return failures;
    },

    async sendAll() {
      // Any turn that starts from now on takes the caller's records along, so many callers make one attempt.
      const ownTurn = turns + 1;
      // At the edge, requests may not share a promise.
      while (turns <= ownTurn && isSending()) await (isEdge() ? sleep(POLL_MS) : turn);
      if (turns < ownTurn) {
        turn = takeTurn();
        return turn;
      }
    },
  };
}
