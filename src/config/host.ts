import type { Appender, Layout } from '../core/logger/types.js';
import type { PatternLayoutOptions } from '../layouts/conversions.js';
import type { ClassFactory } from './classes/factory.js';
import type { Component } from './log4j/component.js';
import type { RollOptions } from './roll-options.js';
import type { Setting } from './settings/setting.js';
import type { Settings } from './settings/settings.js';

export const STREAMS = ['System.out', 'System.err'] as const;

/** What the runtime and the app bring to a file: somewhere to write, classes, and options for every layout. */
export interface Host {
  layoutOptions: PatternLayoutOptions;
  classes: Readonly<Record<string, ClassFactory>>;
  console(stream: (typeof STREAMS)[number], layout: Layout): Appender;
  /** Reads a setting that names a file. */
  path(setting: Setting): string | undefined;
  /** These two warn, and return nothing, when there can be no such file. `roll` replaces that of the class. */
  simpleLogFile(settings: Settings, layout: Layout): Appender | undefined;
  log4jFile(appender: Component, layout: Layout, roll?: RollOptions): Appender | undefined;
}
