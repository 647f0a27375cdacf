import type { Setting } from '../settings/setting.js';
import type { Component, Mention } from './component.js';

/** A logger as a file defines it. */
export interface Log4jLogger {
  /** Empty for the root. */
  name: string;
  level?: Mention;
  additivity?: Setting;
  references: Mention[];
}

/** What a file says about levels. The root is the first of the loggers, and no name is there twice. */
export interface Log4jLevels {
  threshold?: Mention;
  loggers: Log4jLogger[];
}

/** What a Log4j file says, whichever its syntax. All rules about what that means work on this. */
export interface Log4jModel extends Log4jLevels {
  appenders: Map<string, Component>;
  throwableRenderer?: Component;
}

/** A setting that holds one name, if the file has it. */
export const mentionIn = (setting: Setting): Mention | undefined =>
  setting.isPresent ? { text: setting.text() ?? '', setting } : undefined;
