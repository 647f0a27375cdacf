import type { Level, LevelInput } from './types.js';

/**
 * Logs a message. A function is called, only if the level is on, and its result takes its place. The first
 * Error becomes the record's `error`, plain objects merge into its `fields`, and the rest join its `message`.
 */
export type LogMessage = (...args: unknown[]) => void;

/** Logs a named value. Arrays print as `[One, Two]` and bytes as `0x[06, 9A]`. */
export type LogObject = (name: string, value: unknown) => void;

/** Logs whatever was thrown, with its stack and causes. */
export type LogException = (error: unknown, fields?: object) => void;

/** For each level: `info(...)`, `infoObject(name, value)` and `infoException(error, fields?)`. */
export type LevelMethods = Readonly<
  Record<Level, LogMessage> & Record<`${Level}Object`, LogObject> & Record<`${Level}Exception`, LogException>
>;

/** A log call never throws and never changes its arguments. Methods can be passed around unbound. */
export interface Logger extends LevelMethods {
  /** Logs a message at `level`. An unknown level goes to `onError`. */
  db(level: LevelInput, ...args: unknown[]): void;
  /** Logs a named value at `level`. */
  dbo(level: LevelInput, name: string, value: unknown): void;
  /** Logs whatever was thrown at `level`. */
  dbe(level: LevelInput, error: unknown, fields?: object): void;
  /** Logs the start of a method, if tracing is on. */
  entry(name: string, fields?: object): void;
  /** Logs the end of a method, if tracing is on. */
  exit(name: string, fields?: object): void;
  /**
   * Runs `fn` between an entry and an exit, and returns or throws what it does.
   * The exit has the field `ms`, and waits for a promise to settle. A rejection is in `rejected`.
   */
  traced<Result>(name: string, fn: () => Result): Result;
  /** Whether a call at `level` would make a record. */
  wouldLog(level: LevelInput): boolean;
  /** Whether `entry` and `exit` would make a record. */
  isTracing(): boolean;
  /** A logger of the same name that adds `fields`, as they are now, to its records. */
  child(fields: object): Logger;
}
