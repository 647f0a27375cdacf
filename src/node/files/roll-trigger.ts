import type { RollOptions } from '../../config/roll-options.js';
import type { LogFile } from './log-file.js';
import { compilePeriods } from './periods.js';
import { parseSize } from './roll-options.js';

/** Decides when a file has had its last line. */
export interface RollTrigger {
  /** Whether `length` more bytes at the time `now` belong in a new file, by its size or its period. */
  isDue(file: LogFile, length: number, now: number): boolean;
  /** The start of the period that `time` lies in, if there are periods. */
  periodStart(time: number): number | undefined;
}

export function createRollTrigger(options: RollOptions): RollTrigger {
  const maxSize = parseSize(options.size ?? Infinity);
  const findPeriod = compilePeriods(options);
  let period = { start: 0, end: 0 };

  function periodAt(time: number) {
    if (findPeriod && (time < period.start || time >= period.end)) period = findPeriod(time);
    return findPeriod && period;
  }

  return {
    // The last line tells which period a file covers. After a restart, its modification time does.
    isDue: (file, length, now) =>
      file.size + length > maxSize || now >= (periodAt(file.written)?.end ?? Infinity),
    periodStart: (time) => periodAt(time)?.start,
  };
}
