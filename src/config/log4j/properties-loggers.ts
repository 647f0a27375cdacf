import type { Setting } from '../settings/setting.js';
import type { Settings } from '../settings/settings.js';
import { type Log4jLevels, type Log4jLogger, mentionIn } from './model.js';

export const isLog4j = (settings: Settings): boolean => settings.under('log4j.').length > 0;

/** The threshold, and lines such as `log4j.logger.shop=INFO, console, file`. */
export function loggersInProperties(settings: Settings): Log4jLevels {
  function read(name: string, setting: Setting): Log4jLogger {
    const [level, ...names] = (setting.text() ?? '').split(',').map((part) => part.trim());
    return {
      name,
      level: level ? { text: level, setting } : undefined,
      additivity: name ? settings.get(`log4j.additivity.${name}`) : undefined,
      references: names.filter(Boolean).map((text) => ({ text, setting })),
    };
  }
  // `rootLogger` and `logger` win over `rootCategory` and `category`, the older words.
  const rootKey = settings.has('log4j.rootLogger') ? 'log4j.rootLogger' : 'log4j.rootCategory';
  const loggers = new Map([['', read('', settings.get(rootKey))]]);
  settings.skip('log4j.rootCategory');
  for (const [name, setting] of [...settings.under('log4j.category.'), ...settings.under('log4j.logger.')]) {
    if (name) loggers.set(name, read(name, setting));
  }
  return { threshold: mentionIn(settings.get('log4j.threshold')), loggers: [...loggers.values()] };
}
