/** The seven levels, from most to least severe. */
export type Level = 'fatal' | 'error' | 'warn' | 'info' | 'debug' | 'verbose' | 'ludicrous';

type LevelName = Level | 'warning' | 'trace' | 'all' | `l${number}_${Level}`;

/**
 * A level by name, in any case, or by number: 1 is `fatal` and 7 is `ludicrous`. `warning` is `warn`, `trace` is
 * `verbose`, `all` is `ludicrous`, and Simple Log's `L5_DEBUG` is `debug`.
 */
export type LevelInput = LevelName | Uppercase<LevelName> | Capitalize<LevelName> | 1 | 2 | 3 | 4 | 5 | 6 | 7;

/** A level in configuration, or `off`. Any string compiles, so that one can come from the environment. */
export type Threshold = LevelInput | 'off' | (string & {});

/** Plain data: what every logged value has become by the time it is in a record. */
export type Json = string | number | boolean | null | readonly Json[] | Fields;

/** Named values in a record. */
export interface Fields {
  readonly [name: string]: Json;
}

/** An error as plain data. Its own properties, such as `code`, stand beside the standard ones. */
export interface ErrorData {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly cause?: Json;
  /** The members of an `AggregateError`. */
  readonly errors?: Json;
  readonly [property: string]: Json | undefined;
}

/** Simple Log's five kinds of message. */
export type Kind = 'message' | 'object' | 'exception' | 'entry' | 'exit';

/** One log call as plain data. Records share parts, so copy one to change it. */
export interface LogRecord {
  /** Epoch milliseconds. */
  readonly time: number;
  /** Entry and exit carry `debug`. */
  readonly level: Level;
  readonly kind: Kind;
  readonly logger: string;
  readonly instance?: string;
  /** Asks layouts to print the logger's whole name instead of its last segment. */
  readonly longName?: boolean;
  /** `main`, a worker's name, `service-worker` or `edge`. */
  readonly thread: string;
  /** The text, the value's name, the method, or "Name: message". */
  readonly message: string;
  /** Present when `kind` is `object`. */
  readonly value?: Json;
  readonly error?: ErrorData;
  /** From the call, `child()` and `withContext()`. */
  readonly fields?: Fields;
  /** The global context when the call was made. */
  readonly context?: Fields;
}

/** Counts of records. `delivered` and `dropped` are totals since the appender was made. */
export interface FlushResult {
  delivered: number;
  pending: number;
  dropped: number;
}

/** Takes records somewhere. What it throws goes to `onError`, and other appenders still run. */
export type Appender = ((record: LogRecord) => void) & {
  // biome-ignore lint/suspicious/noConfusingVoidType: an async function with no result must fit.
  flush?(): Promise<FlushResult | void>;
  /** Called when `configure` replaces the appender. */
  close?(): unknown;
};

/** Returns the record, a changed copy, or `undefined` to filter it out. If it throws, the record is dropped. */
export type Processor = ((record: LogRecord) => LogRecord | undefined) & {
  /** Called by `flush()`, before the appenders flush, to release what the processor has held back. */
  flush?(): void;
};

/** Turns a record into text, with no line break at the end. */
export type Layout = (record: LogRecord) => string;
