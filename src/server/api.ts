/**
 * The HTTP API between the server and its viewer. Types only.
 *
 * Every route but the login needs the admin token, as `Authorization: Bearer …` or through the login
 * cookie and its key (see `Login`). Bodies are JSON and are sent with `Content-Type: application/json`.
 * Times are epoch milliseconds.
 */

import type { Level } from '../core/logger/types.js';
import type { CodePosition } from '../core/text/parse-stack.js';
import type { ReceivedRecord } from '../protocol/received-record.js';

/**
 * The body of every refusal: 400 (a wrong parameter, which is named), 401 (not logged in), 403 (another
 * site), 404, 413, 429 (too many wrong tokens; see `Retry-After`) and 503 (the store is unavailable).
 */
export interface ApiError {
  error: string;
}

/**
 * `POST /api/login` answers a `Login` and sets the login cookie, or 401, or 429.
 * `POST /api/logout` answers 204 and clears it.
 *
 * With a generated token, the server prints the viewer's address as `/#token=…`. The viewer logs in with
 * that and takes it out of the address.
 */
export interface LoginRequest {
  token: string;
}

/**
 * A browser sends a host's cookies to all of its ports, so the cookie alone admits nobody. The viewer keeps
 * `key` in `localStorage`, which belongs to one port, and sends it with every request as `X-Stowlog-Key`.
 */
export interface Login {
  key: string;
}

/** `GET /api/info`. Its 401 tells the viewer to ask for the token. */
export interface ServerInfo {
  version: string;
  /** With `otlp` records are forwarded and not kept, so every query is empty. Level rules still work. */
  store: 'files' | 'clickhouse' | 'otlp';
  /** The folder, or the address of ClickHouse or of the collector, without credentials. */
  location: string;
  /** How long records are kept after they arrive. */
  retainMs: number;
  /** The origins whose pages may send records and read levels. */
  origins: string[];
  /** Whether `POST /logs` needs `Authorization: Bearer <ingest token>`. */
  needsIngestToken: boolean;
  hasSourceMaps: boolean;
  /** The server's clock. */
  now: number;
}

/** The query parameters that choose records. A record must pass all of them. Empty ones are ignored. */
export interface FilterParams {
  /**
   * Words that must each occur, in any case, in the message, logger, instance, value, error, fields or
   * context. "Quotes" keep a phrase together.
   */
  q?: string;
  /** This level and the more severe ones. */
  level?: Level;
  /** This logger and those below it along the dots. */
  logger?: string;
  /** The earliest `time`, inclusive: epoch milliseconds, an ISO date, or an age such as `15m`, `2h`, `7d`. */
  since?: string | number;
  /** The latest `time`, exclusive, written like `since`. */
  until?: string | number;
  /** The key `visit` in a record's fields, else in its context, else the stream part of its id. */
  visit?: string;
  /** The `id` of an error group. */
  group?: string;
  /**
   * `field.userId=42`: the value, as text, equals this. The name is looked up in `fields`, in `context` and
   * in the record itself, and dots go deeper: `field.cart.size`, `field.client.ip`, `field.kind`, `field.id`.
   */
  [field: `field.${string}`]: string | undefined;
}

/** `GET /api/records` answers a `RecordsPage`. */
export interface RecordsParams extends FilterParams {
  /** From 1 to 1,000. Default: 100. */
  limit?: number;
  /** The `next` of the page before. */
  cursor?: string;
}

export interface RecordsPage {
  /** Newest first: by `time`, then by the stream in the id, then by the number in the id. */
  records: ReceivedRecord[];
  /** The cursor of the next, older page, or `null` on the last one. A page of large records can be short. */
  next: string | null;
}

/**
 * `GET /api/tail` answers a `TailPage` at once, and is meant to be polled about once a second. It follows
 * the order of arrival, so it also brings records whose `time` is days old.
 *
 * Ask without `after` first, to get a position, and then load `/api/records`. To pause, stop asking.
 */
export interface TailParams extends FilterParams {
  /** The `position` of the answer before. Without it, the answer has only the current position. */
  after?: string;
  /** From 1 to 1,000. Default: 100. */
  limit?: number;
}

export interface TailPage {
  /** Newest first. A record can come again in a later answer, so merge by `id`. */
  records: ReceivedRecord[];
  position: string;
  /** More records matched than one answer takes, and only those that arrived last are here. */
  truncated: boolean;
}

/** `GET /api/histogram` answers a `Histogram`. Without `since` it starts at the oldest record, without `until` it ends now. */
export interface HistogramParams extends FilterParams {
  /** The most buckets to return, from 2 to 500. Default: 60. */
  buckets?: number;
}

export interface Histogram {
  /** The width of a bucket: a round duration of at least a second. */
  stepMs: number;
  /** Oldest first and without gaps. The range is widened to whole buckets. Levels with no records are left out. */
  buckets: { start: number; counts: Partial<Record<Level, number>> }[];
}

/** `GET /api/errors` takes `FilterParams`. It groups the records that have an `error` or are at `error` or `fatal`. */
export interface ErrorGroups {
  /** The most frequent first, at most 200. */
  groups: ErrorGroup[];
}

/** Records with the same logger, error and root cause, whatever numbers and ids their messages hold. */
export interface ErrorGroup {
  /** For the `group` parameter. */
  id: string;
  count: number;
  firstSeen: number;
  lastSeen: number;
  latest: ReceivedRecord;
}

/** `POST /api/stack` answers a `MappedStack`. Ask once for each error in a chain of causes. */
export interface StackRequest {
  /** An error's `stack` from Chromium, Firefox or Safari. */
  stack: string;
}

export interface MappedStack {
  /** Innermost first. Lines that are no frame, such as V8's heading, are left out. */
  frames: StackFrame[];
}

export interface StackFrame extends CodePosition {
  /** Present when a map under `--source-maps` covers the frame. */
  original?: CodePosition & {
    /** A few lines around the place, when the map holds its sources. */
    excerpt?: { firstLine: number; lines: string[] };
    /** The map's `ignoreList` names the file, or it is in `node_modules`. */
    isLibrary: boolean;
  };
}

/**
 * `POST /api/rules` answers 201 with the `LevelRule`. It needs `level`, `trace` or both.
 * `DELETE /api/rules/:id` answers 204, or 404.
 */
export interface NewLevelRule {
  /** A logger and those below it. Empty or left out: the default level. */
  logger?: string;
  level?: Level | 'off';
  trace?: boolean;
  /** What the query of `GET /levels` must hold, such as `{ userId: '42' }`. Empty or left out: everyone. */
  match?: Record<string, string>;
  /** How long the rule lasts, up to 30 days. Fractions are fine. */
  minutes: number;
}

export interface LevelRule {
  id: string;
  logger: string;
  level?: Level | 'off';
  trace?: boolean;
  match: Record<string, string>;
  createdAt: number;
  expiresAt: number;
}

/** `GET /api/rules`. */
export interface LevelRuleList {
  /** Those in force, newest first. For one logger, the rule with more in `match` wins, then the newer one. */
  rules: LevelRule[];
}
