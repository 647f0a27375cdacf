import { parseLevel, rankOf } from '../core/logger/levels.js';
import { isThreshold } from '../core/logger/rules.js';
import type { Appender, Kind, LogRecord, Threshold } from '../core/logger/types.js';
import { checkOptions, isListOf, isOneOf, isString } from '../core/support/check-options.js';
import { wrap } from './wrap.js';

/** What `only` takes. A record has to meet every condition that is given. */
export interface OnlyOptions {
  /** The least severe level that passes. Entry and exit count as `debug`. */
  level?: Threshold;
  /** The kinds that pass. */
  kinds?: readonly Kind[];
  /** The loggers that pass, by name or `name.instance`, with their descendants. */
  loggers?: readonly string[];
  /** The loggers that never pass, with their descendants. */
  except?: readonly string[];
}

function isUnder(names: readonly string[], { logger, instance }: LogRecord): boolean {
  const path = instance === undefined ? `${logger}.` : `${logger}.${instance}.`;
  return names.some((name) => path.startsWith(`${name}.`));
}

/**
 * Gives `appender` only some of the records. It narrows what the loggers' levels let through, and cannot
 * widen it. `flush` and `close` pass through.
 */
export function only(options: OnlyOptions, appender: Appender): Appender {
  checkOptions(options, {
    level: isThreshold,
    kinds: isListOf(isOneOf('message', 'object', 'exception', 'entry', 'exit')),
    loggers: isListOf(isString),
    except: isListOf(isString),
  });
  const { level = 'ludicrous', kinds, loggers, except } = options;
  const threshold = parseLevel(level);
  const passes = (record: LogRecord) =>
    rankOf(record.level) <= threshold &&
    (!kinds || kinds.includes(record.kind)) &&
    (!loggers || isUnder(loggers, record)) &&
    !(except && isUnder(except, record));

  return wrap(appender, (record) => (passes(record) ? appender(record) : undefined));
}
