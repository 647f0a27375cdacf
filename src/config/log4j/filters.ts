import { parseLevel, rankOf } from '../../core/logger/levels.js';
import type { LogRecord } from '../../core/logger/types.js';
import { construct, factoryFor, unsupportedClass } from '../classes/construct.js';
import type { Log4jFilter } from '../classes/factory.js';
import type { Host } from '../host.js';
import type { Component } from './component.js';
import { readLevel } from './levels.js';
import { mentionIn } from './model.js';

/** The rank of the level in a parameter. The more severe a level is, the lower its rank. */
function rankIn(component: Component, name: string, fallback?: 'DEBUG'): number | undefined {
  const level = readLevel(mentionIn(component.parameter(name)), fallback);
  return level === undefined ? undefined : parseLevel(level);
}

function onMatch(filter: Component, matches: (record: LogRecord) => boolean): Log4jFilter {
  const accepts = filter.parameter('AcceptOnMatch').flag() ?? true;
  return (record) => (matches(record) ? accepts : undefined);
}

function levelRange(filter: Component): Log4jFilter {
  const mildest = rankIn(filter, 'LevelMin', 'DEBUG') ?? Infinity;
  const gravest = rankIn(filter, 'LevelMax', 'DEBUG') ?? 0;
  // Unlike the other filters, it leaves a match to the next one unless it is told to accept.
  const verdict = filter.parameter('AcceptOnMatch').flag() || undefined;
  return ({ level }) => (rankOf(level) > mildest || rankOf(level) < gravest ? false : verdict);
}

function readFilter(filter: Component, host: Host): Log4jFilter | undefined {
  if (factoryFor(filter, host)) return construct(filter, host, 'a filter');
  switch (filter.type) {
    case 'DenyAllFilter':
      return () => false;
    case 'LevelRangeFilter':
      return levelRange(filter);
    case 'LevelMatchFilter': {
      const rank = rankIn(filter, 'LevelToMatch');
      return onMatch(filter, ({ level }) => rankOf(level) === rank);
    }
    case 'StringMatchFilter': {
      const text = filter.parameter('StringToMatch').untrimmed();
      return onMatch(filter, ({ message }) => text !== undefined && message.includes(text));
    }
    default:
      filter.skip();
      return unsupportedClass('filter', filter);
  }
}

/** Whether an appender takes a record: its threshold comes first, then the first filter that decides. */
export function readGate(appender: Component, host: Host): (record: LogRecord) => boolean {
  const threshold = rankIn(appender, 'Threshold', 'DEBUG') ?? Infinity;
  const filters = appender.filters.flatMap((filter) => readFilter(filter, host) ?? []);
  return (record) => {
    if (rankOf(record.level) > threshold) return false;
    for (const filter of filters) {
      const verdict = filter(record);
      if (verdict !== undefined) return verdict;
    }
    return true;
  };
}
