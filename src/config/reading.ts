import type { Host } from './host.js';
import { defaultLayout } from './log4j/layouts.js';
import type { PropertiesConfig } from './options.js';
import { type Format, LOG4J_XML } from './other-formats.js';
import { type PropertiesWarning, Warnings } from './settings/warnings.js';

/** What comes of reading a file. */
export interface Reading {
  config: PropertiesConfig;
  warnings: PropertiesWarning[];
}

/** A file for something else gives one warning, and leaves the app with a console. */
export function readingOfOtherFormat(
  { name, key, line }: Format,
  file: string | undefined,
  host: Host,
): Reading {
  const advice = name === LOG4J_XML ? 'read it with fromXml' : 'stowlog reads Log4j 1.2 and Simple Log files';
  const warnings = new Warnings();
  warnings.add({ key, line, file }, `this is ${name}, so none of it applies; ${advice}`);
  const appenders = [host.console('System.err', defaultLayout(host))];
  return { config: { level: 'info', levels: {}, appenders }, warnings: warnings.list };
}
