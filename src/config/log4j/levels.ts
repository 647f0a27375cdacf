import { DEBUG_RANK, LEVELS, parseLevel } from '../../core/logger/levels.js';
import type { LevelRules } from '../../core/logger/rules.js';
import type { Mention } from './component.js';
import type { Log4jLevels } from './model.js';

const LOG4J_LEVELS = ['OFF', 'FATAL', 'ERROR', 'WARN', 'INFO', 'DEBUG', 'TRACE', 'ALL'];

const levelNamed = (name = ''): string | undefined => LEVELS[LOG4J_LEVELS.indexOf(name.toUpperCase())];

/**
 * Our name for a level, or nothing for `null`. For one that it does not know, Log4j has a `fallback` that depends
 * on the place.
 */
export function readLevel(mention: Mention | undefined, fallback?: 'DEBUG' | 'ALL'): string | undefined {
  if (!mention || /^null$/i.test(mention.text)) return undefined;
  const { text, setting } = mention;
  // `TRACE#com.example.Levels` names the class that defines the level.
  const level = levelNamed(text.replace(/#\w+\.[\w.$]+$/, ''));
  if (!level)
    setting.warn(`unknown level "${text}", which Log4j ${fallback ? `reads as ${fallback}` : 'ignores'}`);
  return level ?? levelNamed(fallback);
}

/** Reads the levels of a Log4j file. None of them lets through more than its threshold does. */
export function readLog4jLevels({ threshold: written, loggers }: Log4jLevels): LevelRules {
  const threshold = (written?.text && readLevel(written, 'ALL')) || 'ludicrous';
  const levels = new Map<string, string>();
  for (const { name, level: mention } of loggers) {
    const level = !/^inherited$/i.test(mention?.text ?? '') && readLevel(mention, 'DEBUG');
    if (level) levels.set(name, parseLevel(level) < parseLevel(threshold) ? level : threshold);
  }
  // Log4j's root starts at DEBUG, so only a stricter threshold says something about it.
  const level = levels.get('') ?? (parseLevel(threshold) < DEBUG_RANK ? threshold : undefined);
  levels.delete('');
  return { level, levels: Object.fromEntries(levels) };
}
