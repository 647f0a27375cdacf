import type { Appender, Layout } from '../core/logger/types.js';
import type { PatternLayoutOptions } from '../layouts/conversions.js';
import type { Settings } from './settings.js';

export const STREAMS = ['System.out', 'System.err'] as const;

/** A Log4j appender as a file defines it. */
export interface Log4jAppender {
  /** `log4j.appender.<name>` */
  key: string;
  /** The class, without its package. */
  type: string;
  /** The key of one of its options, in whatever case the file has it. */
  option(name: string): string;
}

/** What the runtime and the app bring to a file: somewhere to write, and options for every layout. */
export interface Host {
  layoutOptions: PatternLayoutOptions;
  console(stream: (typeof STREAMS)[number], layout: Layout): Appender;
  /** These two warn, and return nothing, when there can be no such file. */
  simpleLogFile(settings: Settings, layout: Layout): Appender | undefined;
  log4jFile(settings: Settings, appender: Log4jAppender, layout: Layout): Appender | undefined;
}
