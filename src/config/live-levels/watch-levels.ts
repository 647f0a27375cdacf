import { setLevels } from '../../core/engine/set-levels.js';
import {
  checkOptions,
  isDelay,
  isFunction,
  isObject,
  isOneOf,
  isString,
  isTableOf,
} from '../../core/support/check-options.js';
import { now } from '../../core/support/clock.js';
import { isEdge } from '../../core/support/host.js';
import { report } from '../../core/support/report.js';
import { within } from '../../core/support/within.js';
import { type Answer, addressOf, fetchAnswer, type LevelSource } from './level-source.js';
import { parseLevels } from './parse-levels.js';

const TIMEOUT_MS = 10_000;

/** What `watchLevels` takes. */
export interface WatchLevelsOptions extends LevelSource {
  /** Milliseconds between polls. Default: 60,000. */
  interval?: number;
}

/** Call it to stop polling. The last levels stay in force until `setLevels()` lifts them. */
export type LevelWatcher = (() => void) & {
  /**
   * Polls if `interval` has passed or `query` has changed, and resolves when that poll is over. It never
   * rejects. On edge runtimes nothing else polls: hand it to `waitUntil` on each request.
   */
  refresh(): Promise<void>;
};

/**
 * Polls a URL for levels and tracing, and applies them with `setLevels`. It rests while the page is hidden and
 * keeps no process alive. After a failure, which goes to `onError`, the last good levels stay.
 *
 * @throws TypeError naming a wrong option.
 */
export function watchLevels(options: WatchLevelsOptions): LevelWatcher {
  checkOptions(
    options,
    {
      url: (url: unknown) => (isString(url) ? url : url instanceof URL),
      interval: isDelay,
      query: (query) => isFunction(query) || isObject(query),
      headers: (headers) => isFunction(headers) || isTableOf(isString)(headers),
      credentials: isOneOf('omit', 'same-origin', 'include'),
      fetch: isFunction,
    },
    'url',
  );
  const { interval = 60_000 } = options;
  const page = globalThis.document as Document | undefined;
  let applied: Answer | undefined;
  let pollCount = 0;
  let appliedPoll = 0;
  let latest: { address: string; time: number; done?: Promise<void> } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStopped = false;

  function fail(cause: unknown): void {
    const reason = (cause as Error | undefined)?.message ?? cause;
    if (!isStopped) report(new Error(`watchLevels kept the last levels: ${reason}`, { cause }));
  }

  async function poll(address: string): Promise<void> {
    const number = ++pollCount;
    const controller = new AbortController();
    const answer = await within(TIMEOUT_MS, fetchAnswer(options, address, applied, controller.signal));
    if (!answer) {
      controller.abort();
      throw new Error('no answer in time');
    }
    // An answer is out of date once a later one has applied, or the query has changed.
    if (isStopped || number < appliedPoll || address !== latest?.address) return;
    if (answer.text !== applied?.text) setLevels(parseLevels(answer.text));
    applied = answer;
    appliedPoll = number;
  }

  async function refresh(isDue = false): Promise<void> {
    if (isStopped) return;
    try {
      const address = addressOf(options);
      const time = now();
      if (isDue || latest?.address !== address || Math.abs(time - latest.time) >= interval) {
        latest = { address, time };
        latest.done = poll(address).catch(fail);
        await latest.done;
      } else if (!isEdge()) {
        // On the edge a promise belongs to the request that made it.
        await latest.done;
      }
    } catch (error) {
      fail(error);
    }
  }

  async function keepPolling(isDue: boolean): Promise<void> {
    clearTimeout(timer);
    if (page?.hidden) return;
    await refresh(isDue);
    clearTimeout(timer);
    if (isStopped || page?.hidden) return;
    // A poll that was skipped on coming back to the page is made up for when its time comes.
    const waited = isDue || !latest ? 0 : Math.abs(now() - latest.time);
    timer = setTimeout(keepPolling, interval - waited, true);
    timer.unref?.();
  }

  const onVisibilityChange = () => keepPolling(false);
  page?.addEventListener('visibilitychange', onVisibilityChange);
  // Not before the caller's own code has run on: `query` may read variables that it is yet to set.
  if (!isEdge()) queueMicrotask(onVisibilityChange);

  function stop(): void {
    isStopped = true;
    clearTimeout(timer);
    page?.removeEventListener('visibilitychange', onVisibilityChange);
  }
  return Object.assign(stop, { refresh: () => refresh() });
}
