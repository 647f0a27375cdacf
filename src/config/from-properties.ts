import { checkOptions, isString } from '../core/support/check-options.js';
import { consoleAppender } from '../core/text/console-appender.js';
import { decode } from './decode.js';
import { parseProperties } from './parse-properties.js';
import {
  type PropertiesConfig,
  type PropertiesOptions,
  propertiesChecks,
  readConfig,
  warnOnConsole,
} from './read-config.js';
import { Settings } from './settings.js';

const isSource = (source: unknown): boolean =>
  isString(source) || /^\[object (Uint8Array|ArrayBuffer)\]$/.test(Object.prototype.toString.call(source));

/**
 * Turns a Simple Log or Log4j 1.2 properties file into what `configure` takes. A line that cannot apply goes
 * to `onWarning`, and the rest still applies. Log files, imports and reloading need `configureFromFile`.
 *
 * @param source The file's text, or its bytes in UTF-8, UTF-16 or Latin-1.
 * @throws TypeError naming a wrong option. Nothing in the file makes it throw.
 */
export function fromProperties(
  source: string | Uint8Array | ArrayBuffer,
  options: PropertiesOptions = {},
): PropertiesConfig {
  checkOptions({ source }, { source: isSource }, 'source');
  checkOptions(options, propertiesChecks);
  const { variables, onWarning = warnOnConsole, ...layoutOptions } = options;
  const settings = new Settings(parseProperties(decode(source)), variables);

  const needsFiles = (key: string): undefined => {
    settings.warn(key, 'needs a file system: use configureFromFile from stowlog/node');
  };
  if (settings.text('simplelog.import')) needsFiles('simplelog.import');
  if (settings.flag('simplelog.reloading')) needsFiles('simplelog.reloading');

  const config = readConfig(settings, {
    layoutOptions,
    console: (_, layout) => consoleAppender({ layout }),
    simpleLogFile: () => needsFiles('simplelog.logFile'),
    log4jFile: (_, { key }) => needsFiles(key),
  });
  for (const warning of settings.warnings) onWarning(warning);
  return config;
}
