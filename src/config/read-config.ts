import type { LevelRules } from '../core/logger/rules.js';
import type { Appender } from '../core/logger/types.js';
import { isBoolean, isFunction, isObject, isString } from '../core/support/check-options.js';
import { simpleLayout } from '../core/text/simple-layout.js';
import type { PatternLayoutOptions } from '../layouts/conversions.js';
import { zoneOffset } from '../layouts/time-zone.js';
import type { Host } from './host.js';
import { readLog4jAppenders } from './log4j-appenders.js';
import { isLog4j, readLog4jLevels } from './log4j-levels.js';
import type { Variables } from './placeholders.js';
import type { PropertiesWarning, Settings } from './settings.js';
import { readSimpleLogAppenders } from './simple-log-appenders.js';
import { readSimpleLogLevels } from './simple-log-levels.js';

/** What `fromProperties` takes after the file. The layout options go to the layouts that the file names. */
export interface PropertiesOptions extends PatternLayoutOptions {
  /** Values for `${name}` placeholders. They win over the file's own keys. */
  variables?: Variables;
  /** Hears of each line that cannot apply. Default: a console warning. */
  onWarning?: (warning: PropertiesWarning) => void;
}

/** What a properties file says, ready for `configure`. */
export interface PropertiesConfig extends LevelRules {
  appenders: Appender[];
}

export const propertiesChecks = {
  variables: isObject,
  onWarning: isFunction,
  timeZone: (zone: unknown) => isString(zone) && zoneOffset(zone),
  renderError: isFunction,
  escapeLineBreaks: isBoolean,
};

export const warnOnConsole = ({ message }: PropertiesWarning): void => console.warn(`stowlog: ${message}`);

function readLog4j(settings: Settings, host: Host): PropertiesConfig {
  const { level = 'debug', levels } = readLog4jLevels(settings);
  const appenders = readLog4jAppenders(settings, host);
  // Log4j would fall silent. A file that was written for a server should still show something in a browser.
  if (!appenders.length) {
    appenders.push(host.console('System.out', simpleLayout({ renderError: host.layoutOptions.renderError })));
  }
  // These two are about Log4j's own workings.
  settings.skip('log4j.debug');
  settings.skip('log4j.reset');
  settings.warnOfUnread('log4j.');
  return { level, levels, appenders };
}

function readSimpleLog(settings: Settings, host: Host): PropertiesConfig {
  const { level = 'info', trace = false, ...tables } = readSimpleLogLevels(settings);
  return { level, trace, ...tables, appenders: readSimpleLogAppenders(settings, host) };
}

/** Reads a file of either dialect. What cannot apply is left in `settings.warnings`. */
export function readConfig(settings: Settings, host: Host): PropertiesConfig {
  const config = isLog4j(settings) ? readLog4j(settings, host) : readSimpleLog(settings, host);
  settings.warnOfUnread('simplelog.');
  return config;
}
