import type { Host } from './host.js';
import { isLog4j } from './log4j/properties-loggers.js';
import { modelOfProperties } from './log4j/properties-model.js';
import { readLog4j } from './log4j/read-log4j.js';
import type { PropertiesConfig } from './options.js';
import type { Reading } from './reading.js';
import type { Settings } from './settings/settings.js';
import { readSimpleLogAppenders } from './simple-log/appenders.js';
import { readSimpleLogLevels } from './simple-log/levels.js';

function readLog4jProperties(settings: Settings, host: Host): PropertiesConfig {
  const config = readLog4j(modelOfProperties(settings), host);
  // Log4j does not look at appenders that no logger names, and the other two are about its own workings.
  for (const prefix of ['log4j.appender.', 'log4j.debug', 'log4j.reset']) settings.skip(prefix);
  return config;
}

function readSimpleLog(settings: Settings, host: Host): PropertiesConfig {
  const { level = 'info', trace = false, ...tables } = readSimpleLogLevels(settings);
  return { level, trace, ...tables, appenders: readSimpleLogAppenders(settings, host) };
}

/** Reads a properties file of either dialect. */
export function readProperties(settings: Settings, host: Host): Reading {
  const config = isLog4j(settings) ? readLog4jProperties(settings, host) : readSimpleLog(settings, host);
  settings.warnOfLeftovers();
  return { config, warnings: settings.warnings.list };
}
