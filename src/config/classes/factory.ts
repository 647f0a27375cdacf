import type { Appender, Layout, LogRecord } from '../../core/logger/types.js';
import type { RenderError } from '../../core/text/render-error.js';
import type { RollOptions } from '../roll-options.js';

/** What the function for an appender's class gets after its parameters. For other classes it is empty. */
export interface ClassContext {
  /** The appender's name in the file. */
  name?: string;
  /** The layout that the file gives it. */
  layout?: Layout;
  /** Those that it refers to with `appender-ref`. */
  appenders?: Appender[];
}

/** A Log4j filter: `true` accepts a record, `false` denies it, and `undefined` leaves it to the next filter. */
export type Log4jFilter = (record: LogRecord) => boolean | undefined;

/**
 * Stands in for a class that a file names, and returns an appender, layout, filter, error renderer or roll rule,
 * whichever the class is. An appender's class may return roll options, and is then a file that rolls so.
 * What it throws becomes a warning.
 *
 * @param parameters The file's, as text. The first letter of a name may be read in either case.
 */
export type ClassFactory = (
  parameters: Readonly<Record<string, string | undefined>>,
  context: ClassContext,
) => Appender | Layout | Log4jFilter | RenderError | RollOptions | NonNullable<RollOptions['when']>;
