import type { Level } from '../../core/logger/types.js';
import type { ReceivedRecord } from '../../protocol/received-record.js';
import type { ErrorGroup, LevelRule, ServerInfo } from '../api.js';
import type { Filter } from '../query/filter.js';
import type { SortKey } from '../query/sort-key.js';

/** How many records of one level have `Math.floor(time / stepMs) === bucket`. */
export interface LevelCount {
  bucket: number;
  level: Level;
  count: number;
}

/** Records, newest first, and whether older ones pass the filter too. */
export interface Page {
  records: ReceivedRecord[];
  hasMore: boolean;
}

/** What arrived after a position, and the position to go on from. */
export interface Arrivals {
  records: ReceivedRecord[];
  position: string;
  truncated: boolean;
}

/** Where records go. A query gives up when its `signal` is aborted. */
export interface RecordStore {
  /** Resolves once the records are safe. A record whose id is already there is not stored again. */
  append(records: ReceivedRecord[]): Promise<void>;
  /** The newest records that are older than `before`. A store may stop short of `limit` if they are large. */
  newest(filter: Filter, limit: number, before: SortKey | undefined, signal: AbortSignal): Promise<Page>;
  /** The last records to arrive after a position, which is made of digits and dots. */
  arrivals(filter: Filter, limit: number, after: string | undefined, signal: AbortSignal): Promise<Arrivals>;
  oldestTime(signal: AbortSignal): Promise<number | undefined>;
  countLevels(filter: Filter, stepMs: number, signal: AbortSignal): Promise<LevelCount[]>;
  /** The most frequent groups, most frequent first. */
  errorGroups(filter: Filter, limit: number, signal: AbortSignal): Promise<ErrorGroup[]>;
  /** Frees the space of records that arrived before `time`, in whole files or partitions. */
  expire(time: number): Promise<void>;
}

/** Where level rules are kept. Changes are stored by the time they resolve. */
export interface RuleStore {
  /** The rules that have not expired. */
  list(): Promise<LevelRule[]>;
  add(rule: LevelRule): Promise<void>;
  remove(rule: LevelRule): Promise<void>;
}

/** Everything that the server keeps. */
export interface Store {
  readonly kind: ServerInfo['store'];
  /** For people to read, so without credentials. */
  readonly location: string;
  readonly records: RecordStore;
  readonly rules: RuleStore;
  /** Waits for the writes in hand, then lets go of the store. */
  close(): Promise<void>;
}
