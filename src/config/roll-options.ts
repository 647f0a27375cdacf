/** A period of the calendar. Weeks start on Sunday, and half-days at midnight and noon. */
export type RollUnit = 'month' | 'week' | 'day' | 'half-day' | 'hour' | 'minute';

/** What `roll.when` is told about the active file. */
export interface ActiveFile {
  /** Bytes. */
  size: number;
  /** When the file was begun, in epoch milliseconds. */
  created: number;
  /** The time of the line that is about to be written, in epoch milliseconds. */
  now: number;
}

/**
 * When the active file is put aside, and what becomes of it. Give `size`, `when`, one of `every`, `at` and
 * `datePattern`, or several of these. A file rolls just before the first line that no longer belongs in it.
 */
export interface RollOptions {
  /** The most that a file may hold: bytes, or text such as `'100M'` or `'10MB'`, in powers of 1024. */
  size?: number | string;
  /** A period of the calendar, or a number of minutes. Both follow the clock: 15 rolls on the quarter hour. */
  every?: RollUnit | number;
  /** A time of day, such as `'0:00'` or `'18:30'`. */
  at?: string;
  /**
   * Log4j's `DatePattern`, such as `"'.'yyyy-MM-dd"`. Its finest field, from month down to minute, sets the
   * period, and by default its text follows the name of a rolled file.
   */
  datePattern?: string;
  /** Is asked before each line, and returns `true` to roll first. An empty file is never rolled. */
  when?: (file: ActiveFile) => boolean;
  /** The zone of periods and of dates in names: an IANA name or `GMT+10`. Default: the local zone. */
  timeZone?: string;
  /** Where rolled files go, relative to the working directory. Default: beside the active file. */
  directory?: string;
  /**
   * The name of a rolled file. If it is taken, `.1`, `.2` and so on is added.
   *
   * - `%f`: the active file's name
   * - `%d{yyyy-MM-dd}`: the start of the file's period, or without periods the time when it was begun
   * - `%D{yyyy-MM-dd}`: the time of the roll, Simple Log's `{0}`
   * - `%i`: a counter that goes on from the highest in the directory
   * - `%h`: the same as eight hex digits, Simple Log's `{1}`
   * - `%b`: Log4j's backup index, where 1 is the newest and older files move up
   * - `%%`: a percent sign
   *
   * Default: `%f` and the period's date, as in `app.log.2026-03-08`, or without periods `%f.%i`.
   */
  name?: string;
  /** How many rolled files to keep. The oldest files that fit `name` are deleted. Default: all are kept. */
  keep?: number;
}
