import type { LogRecord } from '../core/logger/types.js';

/** Who sent a record, as far as the receiver can tell. */
export interface Client {
  readonly ip?: string;
  readonly userAgent?: string;
  readonly origin?: string;
}

/** A record as the receiver hands it to its sink. */
export interface ReceivedRecord extends LogRecord {
  /** The same through retries, splits, tabs and reloads. */
  readonly id: string;
  /** Epoch milliseconds, by the receiver's clock. */
  readonly receivedAt: number;
  readonly client: Client;
  /** The original `time`, when the device's clock was more than a minute off and `time` was corrected. */
  readonly clientTime?: number;
}

/** Stores records. The sender is acknowledged only once it has resolved, and retries if it fails. */
export type Sink = (records: ReceivedRecord[]) => unknown;
