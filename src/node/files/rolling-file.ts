import { closeSync } from 'node:fs';
import { resolve } from 'node:path';
import type { RollOptions } from '../../config/roll-options.js';
import { now } from '../../core/support/clock.js';
import { createArchive } from './archive.js';
import { isInPlace, type LogFile, openLogFile, writeLines } from './log-file.js';
import { compilePath } from './name-pattern.js';
import { createRollTrigger } from './roll-trigger.js';
import { sharedSlot } from './shared-slot.js';

/** How often to look whether the file was moved or deleted, and to try again a roll that failed. */
const CHECK_MS = 1000;
/** A record older than this was held back or made elsewhere, so its time says nothing about the file. */
const MAX_LAG_MS = 1000;

/** A path whose file is opened and rolled as lines arrive. */
export interface RollingFile {
  /** Writes whole lines that were logged at `time`, or throws. */
  write(text: string, time: number): void;
  /** Closes the file. The next write opens it again. */
  close(): void;
}

/** The record's own time, within reason: a line stamped 23:59:59.999 belongs in that day's file. */
function lineTime(time: number, previous: number | undefined): number {
  // Records come in bursts, and one look at the clock serves the whole millisecond.
  if (previous && time === previous) return time;
  const clock = now();
  return Math.min(clock, Math.max(time || clock, clock - MAX_LAG_MS, previous ?? 0));
}

/** `onTrouble` hears of failures that cost no line. It is called in mid-roll, so it must not log. */
export function createRollingFile(
  template: string,
  append: boolean,
  roll: RollOptions | undefined,
  onTrouble: (error: unknown) => void,
): RollingFile {
  const base = process.cwd();
  const path = compilePath(template, roll?.timeZone);
  const trigger = createRollTrigger(roll ?? {});
  const archive = roll && createArchive(roll, path);
  const when = roll?.when;
  const slot = sharedSlot(template);
  /** A roll that failed and is still owed. `start` is the date that the file was to be named for. */
  let owed: { file: LogFile; start: number; failedAt: number } | undefined;

  const pathAt = (time: number) => resolve(base, path.format({ start: trigger.periodStart(time) ?? time }));

  function attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      onTrouble(error);
    }
  }

  function close(): void {
    const { file } = slot;
    slot.file = undefined;
    if (file) closeSync(file.fd);
  }

  function open(now: number): LogFile {
    const file = openLogFile(pathAt(now), now, !append && !slot.isStarted);
    slot.file = file;
    slot.isStarted = true;
    if (file.isRegular) attempt(() => archive?.prune(file.path));
    return file;
  }

  function activeFile(now: number): LogFile {
    const { file } = slot;
    if (file?.isRegular && Math.abs(now - file.checked) >= CHECK_MS && !isInPlace(file, now)) close();
    return slot.file ?? open(now);
  }

  /** If the file cannot be moved it stays open, and takes lines beyond its limit rather than lose them. */
  function rollOver(file: LogFile, now: number): void {
    const start = owed?.file === file ? owed.start : (trigger.periodStart(file.written) ?? file.created);
    try {
      // A file stays where it is if its name has had its day, or if another process has rolled it.
      if (pathAt(now) === file.path && isInPlace(file, now) && file.size > 0)
        archive?.add(file.path, start, now);
      close();
    } catch (error) {
      owed = { file, start, failedAt: now };
      onTrouble(error);
    }
  }

  function isDue(file: LogFile, length: number, now: number): boolean {
    if (!file.isRegular) return false;
    // An empty file takes a line of any length, but not one of a later period: its name may hold a date.
    if (file.size === 0) return trigger.isDue(file, 0, now);
    if (owed?.file === file) return Math.abs(now - owed.failedAt) >= CHECK_MS;
    if (trigger.isDue(file, length, now)) return true;
    return !!when && attempt(() => when({ size: file.size, created: file.created, now })) === true;
  }

  return {
    close,
    write(text, time) {
      const now = lineTime(time, slot.file?.written);
      const length = Buffer.byteLength(text);
      const file = activeFile(now);
      // The user's `when` may have logged, and so rolled the file already.
      if (isDue(file, length, now) && file === slot.file) rollOver(file, now);
      writeLines(slot.file ?? open(now), text, length, now);
    },
  };
}
