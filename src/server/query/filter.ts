import { rankOf } from '../../core/logger/levels.js';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import { fieldPair, fieldPairsOf, groupOf, isFailure, searchTextOf } from './facets.js';
import { visitOf } from './visit.js';

/** The checked form of the API's `FilterParams`. */
export interface Filter {
  /** In lower case. */
  readonly words: readonly string[];
  readonly fields: readonly (readonly [name: string, value: string])[];
  readonly maxRank?: number;
  readonly logger?: string;
  readonly since?: number;
  readonly until?: number;
  readonly visit?: string;
  readonly group?: string;
  /** Only the records that belong to some error group. */
  readonly onlyFailures?: boolean;
}

/** Whether a record passes the whole filter. */
export function matches(record: ReceivedRecord, filter: Filter): boolean {
  const {
    words,
    fields,
    maxRank = Infinity,
    logger,
    since = -Infinity,
    until = Infinity,
    visit,
    group,
  } = filter;
  if (record.time < since || record.time >= until || rankOf(record.level) > maxRank) return false;
  if (logger && record.logger !== logger && !record.logger.startsWith(`${logger}.`)) return false;
  if (visit && visitOf(record) !== visit) return false;
  if (filter.onlyFailures && !isFailure(record)) return false;
  if (group && groupOf(record) !== group) return false;
  const text = words.length ? searchTextOf(record) : '';
  if (!words.every((word) => text.includes(word))) return false;
  const pairs = fields.length ? fieldPairsOf(record) : [];
  return fields.every(([name, value]) => pairs.includes(fieldPair(name, value)));
}
