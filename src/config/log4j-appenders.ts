import type { Appender, Layout } from '../core/logger/types.js';
import { simpleLayout } from '../core/text/simple-layout.js';
import { only } from '../filters/only.js';
import { jsonLayout } from '../layouts/json-layout.js';
import { patternLayout } from '../layouts/pattern-layout.js';
import { type Host, type Log4jAppender, STREAMS } from './host.js';
import { type Log4jLogger, readLog4jLoggers, readThreshold } from './log4j-levels.js';
import type { Settings } from './settings.js';

/** The pattern that each layout has when the file gives none. */
const LAYOUT_PATTERNS = new Map([
  ['PatternLayout', '%m%n'],
  ['EnhancedPatternLayout', '%m%n'],
  ['SimpleLayout', '%p - %m%n'],
  ['TTCCLayout', '%r [%t] %p %c %x - %m%n'],
]);

/** Options that tune Java's streams. Here every line is written at once. */
const NEEDLESS_OPTIONS = ['ImmediateFlush', 'BufferedIO', 'BufferSize', 'Follow'];

const withoutPackage = (className = ''): string => className.slice(className.lastIndexOf('.') + 1);

function readLayout(settings: Settings, { option }: Log4jAppender, { layoutOptions }: Host): Layout {
  const { renderError } = layoutOptions;
  const type = withoutPackage(settings.text(option('layout')));
  if (type === 'JsonLayout') return jsonLayout({ renderError });
  const preset = LAYOUT_PATTERNS.get(type);
  if (type && !preset) {
    settings.warn(option('layout'), `unsupported layout "${type}"`);
    settings.skip(`${option('layout')}.`);
    return simpleLayout({ renderError });
  }
  const pattern = settings.checked(option('layout.ConversionPattern'), patternLayout) ?? preset;
  return pattern ? patternLayout(pattern, layoutOptions) : simpleLayout({ renderError });
}

function createAppender(settings: Settings, definition: Log4jAppender, host: Host): Appender | undefined {
  const { key, type, option } = definition;
  if (type === 'NullAppender') return () => {};
  if (type === 'ConsoleAppender') {
    const stream = settings.choice(option('Target'), ...STREAMS) ?? 'System.out';
    return host.console(stream, readLayout(settings, definition, host));
  }
  if (/^((Daily)?Rolling)?FileAppender$/.test(type)) {
    return host.log4jFile(settings, definition, readLayout(settings, definition, host));
  }
  settings.warn(key, `unsupported appender "${type}"`);
}

function readAppender(settings: Settings, key: string, host: Host): Appender | undefined {
  const keys = new Map(settings.keys(`${key}.`).map((name) => [name.toLowerCase(), name]));
  const option = (name: string) => keys.get(`${key}.${name}`.toLowerCase()) ?? `${key}.${name}`;
  const appender = createAppender(settings, { key, type: withoutPackage(settings.text(key)), option }, host);
  if (!appender) return undefined;

  const level = readThreshold(settings, option('Threshold'), 'DEBUG');
  settings.choice(option('Encoding'), 'UTF-8', 'UTF8');
  for (const name of NEEDLESS_OPTIONS) settings.skip(option(name));
  settings.warnOfUnread(`${key}.`);
  return only({ level }, appender);
}

/** The loggers whose records do not go on to their ancestors' appenders. */
function readNonAdditive(settings: Settings, loggers: Log4jLogger[]): string[] {
  const prefix = 'log4j.additivity.';
  return settings.keys(prefix).flatMap((key) => {
    const name = key.slice(prefix.length);
    if (settings.flag(key) !== false) return [];
    if (loggers.some((logger) => logger.name === name)) return [name];
    settings.warn(key, `Log4j ignores this without a log4j.logger.${name} line`);
    return [];
  });
}

/**
 * One appender for each time that a logger names one. So, as in Log4j, an appender that is named by a logger
 * and by its ancestor gets that logger's records twice.
 */
export function readLog4jAppenders(settings: Settings, host: Host): Appender[] {
  const loggers = readLog4jLoggers(settings);
  const nonAdditive = readNonAdditive(settings, loggers);
  const appenders = new Map<string, Appender | undefined>();

  const routes = loggers.flatMap(({ key: loggerKey, name, appenders: names }) =>
    names.flatMap((appenderName) => {
      const key = `log4j.appender.${appenderName}`;
      if (!settings.entries.has(key)) settings.warn(loggerKey, `there is no appender "${appenderName}"`);
      else if (!appenders.has(key)) appenders.set(key, readAppender(settings, key, host));
      const appender = appenders.get(key);
      const except = nonAdditive.filter((other) => !name || other.startsWith(`${name}.`));
      return appender ? [only({ loggers: name ? [name] : undefined, except }, appender)] : [];
    }),
  );
  // Log4j does not look at appenders that no logger names.
  settings.skip('log4j.appender.');
  return routes;
}
