import { DEBUG_RANK, ERROR_RANK, LEVELS, rankOf } from '../logger/levels.js';
import type { Appender, Layout, LogRecord } from '../logger/types.js';
import { checkOptions, isFunction } from '../support/check-options.js';
import { lineLayout } from './simple-layout.js';

/** What `consoleAppender` takes. */
export interface ConsoleAppenderOptions {
  /** Default: `simpleLayout()`. */
  layout?: Layout;
}

type ConsoleMethod = 'error' | 'warn' | 'info' | 'debug';

export const consoleMethod = (record: LogRecord) =>
  LEVELS[Math.min(Math.max(rankOf(record.level), ERROR_RANK), DEBUG_RANK)] as ConsoleMethod;

/** Prints each record with the console method nearest to its level: `error`, `warn`, `info` or `debug`. */
export function consoleAppender(options: ConsoleAppenderOptions = {}): Appender {
  checkOptions(options, { layout: isFunction });
  const { layout = lineLayout() } = options;
  // A lone argument is not a format string, so `%s` and `%c` stay as they are.
  return (record) => console[consoleMethod(record)](layout(record));
}
