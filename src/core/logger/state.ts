import { type Running, running } from '../support/running.js';
import type { Config } from './config.js';
import type { LevelRules } from './rules.js';
import type { Fields, Kind, LevelInput, LogRecord } from './types.js';

// A library's copy of the package meets its host's copy through these shapes, so they may only grow.

/** One configuration, and all that changes with it. */
export interface State {
  config: Config;
  overrides?: LevelRules;
  /** Counts changes to `config` and `overrides`, so that loggers know when to look again. */
  revision: number;
  context?: Fields;
  /** The fields of the running `withContext`, when there is no `contextStorage`. */
  scope?: Fields;
  /** Brought by `configure`. Until then loggers are silent, and have no need of it. */
  engine?: Engine;
  /** Settles when the replaced appenders have closed. */
  closing?: Promise<unknown>;
  /** Set by the captures: whether this call would make a second record of one error. */
  isRepeat?(error: unknown, logger: string, rank: number): boolean;
}

/** What a logger and its children share: who they are, and their settings as of `revision`. */
export interface Source extends Pick<LogRecord, 'logger' | 'instance' | 'longName'> {
  readonly state: State;
  revision?: number;
  /** The rank of the least severe level that is on. */
  level?: number;
  trace?: boolean;
}

/** The fields of `child`. Those from before `configure` are still in parts, to be joined on first use. */
export type BoundFields = Fields | [inherited: BoundFields, own: object, joined?: Fields] | undefined;

/** A logger, from the inside. */
export interface Self {
  source: Source;
  fields: BoundFields;
}

/** All that a logger does once it is heard. No method throws, unless the function given to `traced` does. */
export interface Engine {
  /** Looks the settings of `source` up anew. */
  refresh(source: Source): void;
  /** The rank of a level as a user wrote it, if it is on. An unknown level is reported. */
  wouldLog(source: Source, level: LevelInput): number | undefined;
  write(self: Self, rank: number, kind: Kind, ...args: unknown[]): void;
  traced(self: Self, name: string, fn: () => unknown): unknown;
  child(bound: BoundFields, fields: object): Fields;
}

/** The state of every logger but those of `createLogging`. */
export const shared = running as Running & State;
