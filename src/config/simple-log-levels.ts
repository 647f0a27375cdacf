import { LEVELS } from '../core/logger/levels.js';
import type { LevelRules } from '../core/logger/rules.js';
import { placeholderNames } from './placeholders.js';
import type { Settings } from './settings.js';

const TRACE_SUFFIX = '#trace';

/** Simple Log takes any number, and moves it into the range of its levels. */
function parse(text = ''): string | undefined {
  if (/^[+-]?\d+$/.test(text)) return LEVELS[Math.min(Math.max(Number(text), 1), LEVELS.length - 1)];
  return LEVELS.find((level) => level === text.toLowerCase());
}

function readLevel(settings: Settings, key: string): string | undefined {
  const text = settings.text(key);
  const level = parse(text);
  if (!level && settings.entries.has(key)) settings.warn(key, `unknown level "${text ?? ''}"`);
  return level;
}

function readTrace(settings: Settings, key: string): boolean {
  const isOn = !!settings.flag(key);
  if (!isOn || settings.untrimmed(key)?.length === 'true'.length) return isOn;
  settings.warn(key, 'Simple Log reads "true" with a blank after it as false; remove the blank');
  return false;
}

function nearest<Value>(table: Map<string, Value>, name: string): Value | undefined {
  const dot = name.lastIndexOf('.');
  return table.get(name) ?? (dot > 0 ? nearest(table, name.slice(0, dot)) : undefined);
}

const dotted = (name: string): string => name.replaceAll('$', '.');

/** A `$` reads as a dot. A logger with the `$` in its own name is to get the same setting. */
function toTable<Value>(table: Map<string, Value>, writtenNames: string[]): Record<string, Value> {
  for (const name of writtenNames) {
    const value = nearest(table, dotted(name));
    if (value !== undefined && value !== nearest(table, name)) table.set(name, value);
  }
  return Object.fromEntries(table);
}

/** Reads the levels and tracing of a Simple Log file, where every key outside `simplelog.` names a logger. */
export function readSimpleLogLevels(settings: Settings): LevelRules {
  const variables = new Set([...settings.entries.values()].flatMap(({ value }) => placeholderNames(value)));
  const levels = new Map<string, string>();
  const traces = new Map<string, boolean>();
  const names: string[] = [];

  for (const key of settings.keys()) {
    if (key.startsWith('simplelog.')) continue;
    // A key that is there to fill a placeholder need not hold a level.
    if (variables.has(key) && !parse(settings.entries.get(key)?.value.trim())) continue;
    const isTrace = key.endsWith(TRACE_SUFFIX);
    const name = isTrace ? key.slice(0, -TRACE_SUFFIX.length) : key;
    names.push(name);
    if (isTrace) traces.set(dotted(name), readTrace(settings, key));
    else {
      const level = readLevel(settings, key);
      if (level) levels.set(dotted(name), level);
    }
  }
  return {
    level: readLevel(settings, 'simplelog.defaultLevel'),
    levels: toTable(levels, names),
    trace: settings.flag('simplelog.defaultTrace'),
    traces: toTable(traces, names),
  };
}
