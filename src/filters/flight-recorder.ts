import { parseLevel, rankOf } from '../core/logger/levels.js';
import { isThreshold } from '../core/logger/rules.js';
import type { Appender, LogRecord, Threshold } from '../core/logger/types.js';
import { checkOptions, isPositive } from '../core/support/check-options.js';
import { guarded } from '../core/support/report.js';
import { isAskedFor } from './asked-for.js';
import { wrap } from './wrap.js';

export const DEFAULT_KEEP = 100;

/** What `flightRecorder` takes. */
export interface FlightRecorderOptions {
  /** How many records are held. The oldest make way. Default: 100. */
  keep?: number;
  /** Records less severe than this are held, and the others pass at once. Default: `info`. */
  below?: Threshold;
  /** A record at least this severe sends the held ones ahead of itself. Default: `error`. */
  trigger?: Threshold;
}

/**
 * Holds the latest debug records in memory, and gives them to `appender` only ahead of an error. The loggers'
 * level must be low enough to make them. `flush` and `close` pass through, and send nothing that is held.
 */
export function flightRecorder(options: FlightRecorderOptions, appender: Appender): Appender;
/** @internal `blackBox` stows the history. */
export function flightRecorder(
  options: FlightRecorderOptions,
  appender: Appender,
  history: LogRecord[],
): Appender;
export function flightRecorder(
  options: FlightRecorderOptions,
  appender: Appender,
  history: LogRecord[] = [],
): Appender {
  checkOptions(options, { keep: isPositive, below: isThreshold, trigger: parseLevel });

  return wrap(appender, (record) => {
    if (rankOf(record.level) <= parseLevel(options.trigger ?? 'error')) {
      // A failure on one of them must not cost the error itself.
      for (const earlier of history.splice(0)) guarded(() => appender(earlier));
    } else if (rankOf(record.level) > parseLevel(options.below ?? 'info') && !isAskedFor(record)) {
      if (history.push(record) > (options.keep ?? DEFAULT_KEEP)) history.shift();
      return;
    }
    return appender(record);
  });
}
