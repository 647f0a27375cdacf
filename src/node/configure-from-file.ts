import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type PropertiesOptions, propertiesChecks, warnOnConsole } from '../config/options.js';
import type { PropertiesWarning } from '../config/settings/warnings.js';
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
import { editFinder } from './config-files/edit-finder.js';
import { type Loaded, loadFile } from './config-files/load-file.js';
import { nodeHost } from './config-files/node-host.js';
import { systemProperties } from './config-files/system-properties.js';
import { watchClasses } from './config-files/watch-classes.js';
import { isPath } from './files/roll-options.js';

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

/** A warning is the same one when an edit only moves its line. */
const isSameWarning = (a: PropertiesWarning, b: PropertiesWarning) =>
  a.key === b.key && a.problem === b.problem;

/**
 * Configures logging from a `log4j.xml`, or a Simple Log or Log4j 1.2 properties file, with environment variables
 * as placeholders. A line that cannot apply goes to `onWarning`, and the rest still applies. An edit that brings a
 * new warning is refused as a whole: the old configuration stays, and `onError` is told why.
 *
 * @returns A function that stops reloading. A later `configure` stops it too, and it keeps no process alive.
 * @throws If the file cannot be read or is malformed XML, or an option is wrong. The old configuration then stays.
 */
export function configureFromFile(path: string | URL, options: ConfigureFromFileOptions = {}): () => void {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  checkOptions({ path: name }, { path: isPath }, 'path');
  checkOptions(options, { ...propertiesChecks, ...optionChecks });
  const { variables, onWarning = warnOnConsole, encoding, classes = {}, ...others } = options;
  const { timeZone, renderError, escapeLineBreaks, showFields, ...rest } = others;
  const { reload, interval = 1000, appenders = [], context, ...lasting } = rest;
  const file = resolve(name);
  const given = Object.entries(variables ?? {}).filter(([, value]) => value !== undefined);
  const placeholders = { ...systemProperties(), ...process.env, ...Object.fromEntries(given) };
  const load = () => loadFile(file, placeholders, encoding);

  /** `judge` hears the warnings, and refuses the file by throwing. */
  function read(loaded: Loaded, judge: (warnings: PropertiesWarning[]) => void) {
    const made = watchClasses(classes);
    const host = nodeHost({ timeZone, renderError, escapeLineBreaks, showFields }, made.classes);
    const { config, warnings } = loaded.read(host);
    try {
      judge(warnings);
    } catch (refusal) {
      made.closeUnused();
      throw refusal;
    }
    return { config: { ...lasting, ...config, appenders: [...config.appenders, ...appenders] }, warnings };
  }

  const loaded = load();
  const first = read(loaded, (warnings) => {
    for (const warning of warnings) onWarning(warning);
  });
  // Reloads leave `context` out, which keeps what `setContext` has added since.
  configure({ ...first.config, context });
  if (!(reload ?? loaded.asksForReloading)) return () => {};

  let installed = shared.config.appenders;
  function apply(edit: Loaded | Error): void {
    if (!('version' in edit)) throw edit;
    if (edit.isEmpty) throw new Error(`${file} is empty`);
    const { config } = read(edit, (warnings) => {
      const fresh = warnings.filter((warning) => !first.warnings.some((old) => isSameWarning(old, warning)));
      if (fresh.length) throw new AggregateError(fresh, fresh.map(({ message }) => message).join('; '));
    });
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
      const reason = (cause as Error).message.replace(/^stowlog: /, '');
      report(new Error(`kept the old configuration: ${reason}`, { cause }));
    }
  }, interval).unref();
  return stop;
}
