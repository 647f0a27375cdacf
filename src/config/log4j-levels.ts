import { DEBUG_RANK, LEVELS, parseLevel } from '../core/logger/levels.js';
import type { LevelRules } from '../core/logger/rules.js';
import type { Settings } from './settings.js';

const LOG4J_LEVELS = ['OFF', 'FATAL', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE', 'ALL'];

/** A line such as `log4j.logger.shop=INFO, console, file`. */
export interface Log4jLogger {
  key: string;
  /** Empty for the root. */
  name: string;
  level: string;
  appenders: string[];
}

export const isLog4j = (settings: Settings): boolean => settings.keys('log4j.').length > 0;

/** Like Log4j, this falls back on a level of its own for a name that it does not know. */
function toLevel(settings: Settings, key: string, text: string, fallback: string): string {
  const level = LEVELS[LOG4J_LEVELS.indexOf(text.toUpperCase())];
  if (!level) settings.warn(key, `unknown level "${text}", which Log4j reads as ${fallback}`);
  return level ?? toLevel(settings, key, fallback, fallback);
}

export function readThreshold(settings: Settings, key: string, fallback: string): string {
  return toLevel(settings, key, settings.text(key) ?? 'ALL', fallback);
}

/** The root, then the other loggers. `rootLogger` wins over `rootCategory`, the older word. */
export function readLog4jLoggers(settings: Settings): Log4jLogger[] {
  const read = (key: string, name: string): Log4jLogger => {
    const [level = '', ...appenders] = (settings.text(key) ?? '').split(',').map((part) => part.trim());
    return { key, name, level, appenders: [...new Set(appenders.filter(Boolean))] };
  };
  const rootKey = ['log4j.rootLogger', 'log4j.rootCategory'].find((key) => settings.entries.has(key));
  const loggers = new Map([['', read(rootKey ?? 'log4j.rootLogger', '')]]);
  settings.skip('log4j.rootCategory');
  for (const prefix of ['log4j.category.', 'log4j.logger.']) {
    for (const key of settings.keys(prefix)) {
      const name = key.slice(prefix.length);
      if (name) loggers.set(name, read(key, name));
    }
  }
  return [...loggers.values()];
}

/** Reads the levels of a Log4j file. None of them lets through more than `log4j.threshold` does. */
export function readLog4jLevels(settings: Settings): LevelRules {
  const threshold = readThreshold(settings, 'log4j.threshold', 'ALL');
  const levels = new Map<string, string>();
  for (const { key, name, level: text } of readLog4jLoggers(settings)) {
    if (/^(inherited|null|)$/i.test(text)) continue;
    const level = toLevel(settings, key, text, 'DEBUG');
    levels.set(name, parseLevel(level) < parseLevel(threshold) ? level : threshold);
  }
  // Log4j's root starts at DEBUG, so only a stricter threshold says something about it.
  const level = levels.get('') ?? (parseLevel(threshold) < DEBUG_RANK ? threshold : undefined);
  levels.delete('');
  return { level, levels: Object.fromEntries(levels) };
}
