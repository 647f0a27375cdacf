import { dispatch } from '../core/engine/dispatch.js';
import type { State } from '../core/logger/state.js';
import type { LogRecord, Processor } from '../core/logger/types.js';
import { checkOptions, isDelay, isPositive } from '../core/support/check-options.js';
import { host, isEdge } from '../core/support/host.js';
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
  const { limit = 10, per = 1000 } = options;
  const counts = new Map<string, number>();
  const held = new Map<string, [last: LogRecord, throttled: number]>();
  let start = 0;
  /** Whose records these are. A widget's counts must not go to its host's appenders. */
  let state = currentOwner() as State;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    host.removeEventListener?.('pagehide', flush);
    const { processors = [] } = state.config;
    const later = processors.slice(processors.indexOf(processor) + 1);
    // This is logging too, so `captureConsole` must leave its output alone.
    running.depth++;
    for (const [key, [last, throttled]] of [...held]) {
      held.delete(key);
      guarded(() => dispatch(state, { ...last, fields: { ...last.fields, throttled } }, later), state);
    }
    running.depth--;
  }

  function processor(record: LogRecord): LogRecord | undefined {
    const { time, logger, level, kind, message, error, fields } = record;
    // The count from another throttle must not be throttled away.
    if (isPositive(fields?.throttled)) return record;
    // The clock may also have been set back.
    if (time >= start + per || time < start || counts.size >= MAX_KEYS) {
      start = time;
      counts.clear();
      flush();
    }
    const key = `${[logger, level, kind, message, error?.message]}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count <= limit) return record;

    state = currentOwner() as State;
    held.set(key, [record, (held.get(key)?.[1] ?? 0) + 1]);
    // At the edge a timer belongs to one request, and `withLogging` flushes after each.
    if (!timer && !isEdge()) {
      timer = setTimeout(flush, start + per - time);
      if (per > MAX_LINGER_MS) timer.unref?.();
      host.addEventListener?.('pagehide', flush);
    }
  }

  return Object.assign(processor, { flush });
}
