import type { RollOptions } from '../config/roll-options.js';
import type { Appender, FlushResult, Layout, LogRecord } from '../core/logger/types.js';
import { checkOptions, isBoolean, isFunction, isObject } from '../core/support/check-options.js';
import { isRecent, now } from '../core/support/clock.js';
import { report } from '../core/support/report.js';
import { simpleLayout } from '../core/text/simple-layout.js';
import { checkRollOptions, isPath } from './files/roll-options.js';
import { createRollingFile } from './files/rolling-file.js';
import { sharedSlot } from './files/shared-slot.js';

/** A failure that lasts is reported this often, not for each line. */
const REPORT_MS = 60_000;

/** What `fileAppender` takes. */
export interface FileAppenderOptions {
  /**
   * The file, relative to the working directory. It and its folders are made when the first line arrives.
   * `%d{yyyy-MM-dd}` is the date when the file is opened, and `%%` a percent sign. With `roll`, a new date
   * starts a new file and the old one keeps its name.
   */
  path: string;
  /** Default: `simpleLayout()`. */
  layout?: Layout;
  /** `false` empties the file when this process first writes to it, but not on a reload. Default: `true`. */
  append?: boolean;
  /** When to start a new file, and what becomes of old ones. Default: the file grows for ever. */
  roll?: RollOptions;
}

/** What `fileAppender` returns. */
export type FileAppender = Appender & {
  /** Counts the lines written and dropped. None is ever pending. */
  flush(): Promise<FlushResult>;
  /** Closes the file. A later record opens it again. */
  close(): void;
};

const gapRecord = ({ time, thread }: LogRecord, count: number): LogRecord => ({
  time,
  level: 'warn',
  kind: 'message',
  logger: 'stowlog',
  thread,
  message: 'Dropped records that could not be written',
  fields: { dropped: count },
});

/** A layout that depends on the app's own fields must not block the file by failing on our record. */
function gapLine(record: LogRecord, layout: Layout): string {
  try {
    return `${layout(record)}\n`;
  } catch {
    return `${simpleLayout()(record)}\n`;
  }
}

/**
 * Writes each record to a file, as UTF-8, before the log call returns, so that no exit or crash of the
 * process can lose it. A line that cannot be written is dropped and counted, and the cause goes to `onError`.
 *
 * @throws If an option is wrong. The disk is not touched until the first record.
 */
export function fileAppender(options: FileAppenderOptions): FileAppender {
  checkOptions(options, { path: isPath, layout: isFunction, append: isBoolean, roll: isObject }, 'path');
  const { path, layout = simpleLayout(), append = true, roll } = options;
  if (roll) checkRollOptions(roll);

  const failures: unknown[] = [];
  const reportedAt = new Map<string | undefined, number>();
  const file = createRollingFile(path, append, roll, (error) => failures.push(error));
  const slot = sharedSlot(path);
  let delivered = 0;
  let dropped = 0;

  function reportFailure(error: unknown): void {
    const cause = (error as NodeJS.ErrnoException | undefined)?.code;
    if (isRecent(reportedAt.get(cause), REPORT_MS)) return;
    reportedAt.set(cause, now());
    report(error);
  }

  function appender(record: LogRecord): void {
    const { gap } = slot;
    slot.gap = 0;
    try {
      const line = `${layout(record)}\n`;
      file.write(gap ? gapLine(gapRecord(record, gap), layout) + line : line, record.time);
      delivered++;
    } catch (error) {
      dropped++;
      slot.gap += gap + 1;
      failures.push(error);
    }
    // `onError` may log, so it runs only once this line is out of the way.
    while (failures.length) reportFailure(failures.shift());
  }

  return Object.assign(appender, {
    flush: async () => ({ delivered, pending: 0, dropped }),
    close: file.close,
  });
}
