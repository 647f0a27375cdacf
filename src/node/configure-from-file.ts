import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Host } from '../config/host.js';
import {
  type PropertiesOptions,
  propertiesChecks,
  readConfig,
  warnOnConsole,
} from '../config/read-config.js';
import type { PropertiesWarning } from '../config/settings.js';
import { configure } from '../core/engine/configure.js';
import type { Config } from '../core/logger/config.js';
import type { LevelRules } from '../core/logger/rules.js';
import { shared } from '../core/logger/state.js';
import type { Appender } from '../core/logger/types.js';
import {
  checkOptions,
  isBoolean,
  isDelay,
  isFunction,
  isListOf,
  isObject,
  isString,
} from '../core/support/check-options.js';
import { report } from '../core/support/report.js';
import { isPath } from './files/roll-options.js';
import { editFinder } from './properties/edit-finder.js';
import { type Loaded, loadSettings } from './properties/load-settings.js';
import { logFiles } from './properties/log-files.js';

/**
 * What `configureFromFile` takes after the path: the options of `fromProperties`, and those of `configure`
 * that a file cannot hold. They all outlast reloads.
 */
export interface ConfigureFromFileOptions extends PropertiesOptions, Omit<Config, keyof LevelRules> {
  /** Your own appenders. They run after the file's, and a reload does not close them. */
  appenders?: readonly Appender[];
  /** Whether edits to the file and its imports apply while the app runs. Default: `simplelog.reloading`. */
  reload?: boolean;
  /** Milliseconds between looks at the file. An edit applies at the second look. Default: 1,000. */
  interval?: number;
}

const optionChecks = {
  reload: isBoolean,
  interval: isDelay,
  appenders: isListOf(isFunction),
  processors: isListOf(isFunction),
  context: isObject,
  onError: isFunction,
  contextStorage: isObject,
  thread: isString,
};

const toStream: Host['console'] = (stream, layout) => (record) =>
  console[stream === 'System.err' ? 'error' : 'log'](layout(record));

/** A warning is the same one when an edit only moves its line. */
const isSameWarning = (a: PropertiesWarning, b: PropertiesWarning) =>
  a.key === b.key && a.problem === b.problem;

/**
 * Configures logging from a Simple Log or Log4j 1.2 properties file, with environment variables as placeholders.
 * A line that cannot apply goes to `onWarning`, and the rest still applies. An edit that brings a new warning is
 * refused as a whole: the old configuration stays, and `onError` is told why.
 *
 * @returns A function that stops reloading. A later `configure` stops it too, and it keeps no process alive.
 * @throws If the file cannot be read or an option is wrong. The old configuration then stays in force.
 */
export function configureFromFile(path: string | URL, options: ConfigureFromFileOptions = {}): () => void {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  checkOptions({ path: name }, { path: isPath }, 'path');
  checkOptions(options, { ...propertiesChecks, ...optionChecks });
  const { variables, onWarning = warnOnConsole, timeZone, renderError, escapeLineBreaks, ...rest } = options;
  const { reload, interval = 1000, appenders = [], context, ...lasting } = rest;
  const host = {
    layoutOptions: { timeZone, renderError, escapeLineBreaks },
    console: toStream,
    ...logFiles(timeZone),
  };
  const file = resolve(name);
  const given = Object.entries(variables ?? {}).filter(([, value]) => value !== undefined);
  const placeholders = { ...process.env, ...Object.fromEntries(given) };
  const load = () => loadSettings(file, placeholders);

  function read({ settings }: Loaded) {
    const isReloading = settings.flag('simplelog.reloading');
    const fromFile = readConfig(settings, host);
    const config = { ...lasting, ...fromFile, appenders: [...fromFile.appenders, ...appenders] };
    return { config, isReloading, warnings: settings.warnings };
  }

  const loaded = load();
  const first = read(loaded);
  for (const warning of first.warnings) onWarning(warning);
  // Reloads leave `context` out, which keeps what `setContext` has added since.
  configure({ ...first.config, context });
  if (!(reload ?? first.isReloading)) return () => {};

  let installed = shared.config.appenders;
  function apply(edit: Loaded | Error): void {
    if (!('settings' in edit)) throw edit;
    if (!edit.settings.entries.size) throw new Error(`${file} is empty`);
    const { config, warnings } = read(edit);
    const fresh = warnings.filter((warning) => !first.warnings.some((old) => isSameWarning(old, warning)));
    if (fresh.length) throw new AggregateError(fresh, fresh.map(({ message }) => message).join('; '));
    configure(config);
    installed = shared.config.appenders;
  }

  const findEdit = editFinder(load, loaded.version);
  const stop = () => clearInterval(timer);
  const timer = setInterval(() => {
    if (shared.config.appenders !== installed) return stop();
    try {
      const edit = findEdit();
      if (edit) apply(edit);
    } catch (cause) {
      report(new Error(`kept the old configuration: ${(cause as Error).message}`, { cause }));
    }
  }, interval).unref();
  return stop;
}
