import type { Appender, LogRecord } from '../core/logger/types.js';

/** An appender that keeps its records for a test to look at. */
export type RecordingAppender = Appender & {
  /** Every record so far, oldest first. */
  readonly records: LogRecord[];
  /** Forgets them. */
  clear(): void;
};

/** Keeps every record in `records`. It has no bound, so it is for tests only. */
export function recordingAppender(): RecordingAppender {
  const records: LogRecord[] = [];
  return Object.assign((record: LogRecord) => void records.push(record), {
    records,
    clear: () => void records.splice(0),
  });
}
