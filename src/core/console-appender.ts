import { checkOptions, isFunction } from './check-options.js';
import { DEBUG_RANK, ERROR_RANK, LEVELS, rankOf } from './levels.js';
import { simpleLayout } from './simple-layout.js';
import type { Appender, Layout } from './types.js';

/** What `consoleAppender` takes. */
export interface ConsoleAppenderOptions {
  /** Default: `simpleLayout()`. */
  layout?: Layout;
}

type ConsoleMethod = 'error' | 'warn' | 'info' | 'debug';

/** Prints each record with the console method nearest to its level: `error`, `warn`, `info` or `debug`. */
export function consoleAppender(options: ConsoleAppenderOptions = {}): Appender {
  checkOptions(options, { layout: isFunction });
  const { layout = simpleLayout() } = options;
  return (record) => {
    const method = LEVELS[Math.min(Math.max(rankOf(record.level), ERROR_RANK), DEBUG_RANK)] as ConsoleMethod;
    // A lone argument is not a format string, so `%s` and `%c` stay as they are.
    console[method](layout(record));
  };
}
