import { checkOptions, isString } from '../core/support/check-options.js';
import { consoleAppender } from '../core/text/console-appender.js';
import { type Decoded, decodeFile, type Source } from './decode.js';
import type { Host } from './host.js';
import { type PropertiesConfig, type PropertiesOptions, propertiesChecks, warnOnConsole } from './options.js';
import type { Reading } from './reading.js';
import type { Variables } from './settings/placeholders.js';
import type { Setting } from './settings/setting.js';

const isSource = (source: unknown): boolean =>
  isString(source) || /^\[object (Uint8Array|ArrayBuffer)\]$/.test(Object.prototype.toString.call(source));

export const needsFiles = (setting: Setting): undefined =>
  setting.warn('needs a file system: use configureFromFile from stowlog/node');

/** What `fromProperties` and `fromXml` share: the options, and a host that has a console and no files. */
export function fromSource(
  source: Source,
  options: PropertiesOptions,
  read: (source: Decoded, variables: Variables, host: Host) => Reading,
): PropertiesConfig {
  checkOptions({ source }, { source: isSource }, 'source');
  checkOptions(options, propertiesChecks);
  const { variables = {}, onWarning = warnOnConsole, encoding, classes = {}, ...layoutOptions } = options;
  const { config, warnings } = read(decodeFile(source, encoding), variables, {
    layoutOptions,
    classes,
    console: (_, layout) => consoleAppender({ layout }),
    path: (setting) => setting.complete(),
    simpleLogFile: (settings) => needsFiles(settings.get('simplelog.logFile')),
    log4jFile: ({ setting }) => needsFiles(setting),
  });
  for (const warning of warnings) onWarning(warning);
  return config;
}
