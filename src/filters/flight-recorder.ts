import { parseLevel, rankOf } from '../core/logger/levels.js';
import type { Appender, LogRecord, Threshold } from '../core/logger/types.js';
import { checkOptions, isPositive } from '../core/support/check-options.js';
import { guarded } from '../core/support/report.js';
import { wrap } from './wrap.js';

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
export function flightRecorder(options: FlightRecorderOptions, appender: Appender): Appender {
  checkOptions(options, { keep: isPositive, below: parseLevel, trigger: parseLevel });
  const { keep = 100, below = 'info', trigger = 'error' } = options;
  const history: LogRecord[] = [];

  return wrap(appender, (record) => {
    const rank = rankOf(record.level);
    if (rank <= parseLevel(trigger)) {
      // A failure on one of them must not cost the error itself.
      for (const earlier of history.splice(0)) guarded(() => appender(earlier));
    } else if (rank > parseLevel(below)) {
      if (history.push(record) > keep) history.shift();
      return;
    }
    return appender(record);
  });
}
