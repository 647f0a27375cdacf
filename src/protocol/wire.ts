import type { Fields, LogRecord } from '../core/logger/types.js';

export const WIRE_VERSION = 1;

/** Why the remote appender gave records up. */
export type DropReason = 'overflow' | 'expired' | 'rejected' | 'too-large' | 'unreadable' | 'consent';

/** A record on the wire. Its context stands once, on the chunk. */
export type WireRecord = Omit<LogRecord, 'context'>;

/** Consecutive records of one appender. A record's id is `${stream}:${seq + index}`. */
export interface WireChunk {
  readonly stream: string;
  readonly seq: number;
  readonly context?: Fields;
  /** Counts of records given up, by reason. A chunk may carry these and no records. */
  readonly dropped?: Readonly<Record<string, number>>;
  readonly records: readonly WireRecord[];
}

/** The body of a request. */
export interface WireBatch {
  readonly v: typeof WIRE_VERSION;
  /** The sender's clock, in epoch milliseconds. */
  readonly sentAt: number;
  readonly chunks: readonly WireChunk[];
}
