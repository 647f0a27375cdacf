import { dispatch } from '../core/engine/dispatch.js';
import type { State } from '../core/logger/state.js';
import type { LogRecord, Processor } from '../core/logger/types.js';
import { checkOptions, isDelay, isPositive } from '../core/support/check-options.js';
import { isRecent, now } from '../core/support/clock.js';
import { isEdge } from '../core/support/host.js';
import { listen } from '../core/support/listen.js';
import { guarded } from '../core/support/report.js';
import { currentOwner, running } from '../core/support/running.js';

/** What `throttle` takes. */
export interface ThrottleOptions {
  /** How many like records pass in one period. Default: 10. */
  limit?: number;
  /** The period, in milliseconds. Default: 1,000. */
  per?: number;
}

/** A period ends early at this many different records, which bounds memory. */
const MAX_KEYS = 500;
/** The longest that a count keeps a Node process from exiting. */
const MAX_LINGER_MS = 2000;

/**
 * Lets `limit` like records through in each period. The last of the rest follows with their number in the
 * field `throttled`: when the period ends, on `flush()`, or when the page is left.
 * Records are alike when their logger, level, kind, message and error message are.
 */
export function throttle(options: ThrottleOptions = {}): Processor {
  checkOptions(options, { limit: isPositive, per: isDelay });
  const per = options.per ?? 1000;
  const counts = new Map<string, number>();
  /** The last record of each kind that did not pass, with their number. */
  const held = new Map<string, LogRecord>();
  let start = 0;
  /** Whose records these are. A widget's counts must not go to its host's appenders. */
  let state = currentOwner() as State;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    listen({ pagehide: flush }, false);
    /** @inline */
    const later = state.config.processors?.slice(state.config.processors.indexOf(processor) + 1);
    // This is logging too, so `captureConsole` must leave its output alone.
    running.depth++;
    for (const [key, last] of [...held]) {
      held.delete(key);
      guarded(() => dispatch(state, last, later), state);
    }
    running.depth--;
  }

  function processor(record: LogRecord): LogRecord | undefined {
    // The count from another throttle must not be throttled away.
    if (isPositive(record.fields?.throttled)) return record;
    if (!isRecent(start, per) || counts.size >= MAX_KEYS) {
      start = now();
      counts.clear();
      flush();
    }
    const key = `${[record.logger, record.level, record.kind, record.message, record.error?.message]}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
    if ((counts.get(key) as number) <= (options.limit ?? 10)) return record;

    state = currentOwner() as State;
    held.set(key, {
      ...record,
      fields: { ...record.fields, throttled: ((held.get(key)?.fields?.throttled as number) ?? 0) + 1 },
    });
    // At the edge a timer belongs to one request, and `withLogging` flushes after each.
    if (!timer && !isEdge()) {
      timer = setTimeout(flush, start + per - now());
      if (per > MAX_LINGER_MS) timer.unref?.();
      listen({ pagehide: flush }, true);
    }
  }

  return Object.assign(processor, { flush });
}
