import { LEVELS } from '../../core/logger/levels.js';
import type { LevelRules } from '../../core/logger/rules.js';
import { likelyKey } from '../settings/likely-key.js';
import { placeholderNames } from '../settings/placeholders.js';
import type { Setting } from '../settings/setting.js';
import type { Settings } from '../settings/settings.js';
import { likelySpelling, unknownKey } from '../settings/spelling.js';

const TRACE_SUFFIX = '#trace';

/** Simple Log takes any number, and moves it into the range of its levels. */
function parse(text = ''): string | undefined {
  if (/^[+-]?\d+$/.test(text)) return LEVELS[Math.min(Math.max(Number(text), 1), LEVELS.length - 1)];
  return LEVELS.find((level) => level === text.toLowerCase());
}

function readLevel(setting: Setting): string | undefined {
  const text = setting.text();
  const level = parse(text);
  if (!level && setting.isPresent) setting.warn(`unknown level "${text ?? ''}"`);
  return level;
}

function readTrace(setting: Setting): boolean {
  const isOn = !!setting.flag();
  if (!isOn || setting.untrimmed()?.length === 'true'.length) return isOn;
  setting.warn('Simple Log reads "true" with a blank after it as false; remove the blank');
  return false;
}

/** Any key could name a logger, but one that is nearly a setting is more likely a slip. */
function likelySetting(key: string): string | undefined {
  const [, logger, suffix = ''] = /^(.*)(#.*)$/s.exec(key) ?? [];
  const isMisspeltTrace = suffix !== TRACE_SUFFIX && likelySpelling(suffix, [TRACE_SUFFIX]);
  return isMisspeltTrace ? logger + TRACE_SUFFIX : likelyKey(key);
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
  const all = settings.under();
  const variables = new Set(all.flatMap(([, { entry }]) => placeholderNames(entry.value ?? '')));
  const levels = new Map<string, string>();
  const traces = new Map<string, boolean>();
  const names: string[] = [];

  for (const [key, setting] of all) {
    if (key.startsWith('simplelog.')) continue;
    const spelling = !variables.has(key) && likelySetting(key);
    if (spelling) setting.warn(unknownKey(spelling));
    // A key that is misspelt, or is there to fill a placeholder, need not hold a level.
    if ((spelling || variables.has(key)) && !parse(setting.entry.value?.trim())) continue;
    const isTrace = key.endsWith(TRACE_SUFFIX);
    const name = isTrace ? key.slice(0, -TRACE_SUFFIX.length) : key;
    names.push(name);
    if (isTrace) traces.set(dotted(name), readTrace(setting));
    else {
      const level = readLevel(setting);
      if (level) levels.set(dotted(name), level);
    }
  }
  return {
    level: readLevel(settings.get('simplelog.defaultLevel')),
    levels: toTable(levels, names),
    trace: settings.get('simplelog.defaultTrace').flag(),
    traces: toTable(traces, names),
  };
}
