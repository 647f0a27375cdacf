import { flush } from '../core/engine/flush.js';
import { now } from '../core/support/clock.js';
import { guarded } from '../core/support/report.js';
import { sleep } from '../core/support/sleep.js';
import { within } from '../core/support/within.js';

/** Keeps the runtime alive until a promise has settled. */
export type WaitUntil = (work: Promise<unknown>) => unknown;

/** `waitUntil` lasts 30 s. The last attempt starts early enough to time out inside that. */
const DELIVERY_MS = 25_000;
const LAST_ATTEMPT_MS = 8000;
const RETRY_PAUSES_MS = [250, 1000, 3000];

/** Short work shares the handler's subrequest. Work that drags on, or never ends, must not hold records back. */
const INTERIM_PAUSES_MS = [1000, 4000, 10_000];

async function deliver(): Promise<void> {
  const deadline = now() + LAST_ATTEMPT_MS;
  let { pending } = await flush();
  for (const pause of RETRY_PAUSES_MS) {
    if (!pending || now() + pause > deadline) return;
    await sleep(pause);
    ({ pending } = await flush());
  }
}

/** The work of one invocation. Whichever piece ends last delivers the records. Nothing here is shared. */
export class Background {
  readonly #waitUntil: WaitUntil;
  #running = 0;
  #onIdle: (() => void) | undefined;

  constructor(waitUntil: WaitUntil) {
    this.#waitUntil = waitUntil;
  }

  /** Follows work that the handler gave to `waitUntil`. */
  follow(work: Promise<unknown>): void {
    this.#track(work, () => {});
  }

  /** Follows the handler itself. */
  followHandler(work: Promise<unknown>): void {
    this.#track(work, () => this.#flushWhileWaiting());
  }

  #track(work: Promise<unknown>, ifOthersRun: () => unknown): void {
    this.#running++;
    const ended = () => {
      if (--this.#running) return ifOthersRun();
      this.#onIdle?.();
      return within(DELIVERY_MS, deliver());
    };
    const delivery = work.then(ended, ended);
    guarded(() => this.#waitUntil(delivery));
  }

  async #flushWhileWaiting(): Promise<void> {
    const idle = new Promise<boolean>((resolve) => {
      this.#onIdle = () => resolve(true);
    });
    for (const pause of INTERIM_PAUSES_MS) {
      if (await within(pause, idle)) return;
      await flush();
    }
  }
}
