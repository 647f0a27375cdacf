import {
  closeSync,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';

const NEWLINE = 0x0a;
/** Names for a descriptor. After `node app > out` they lead to a regular file, but are not ours to move. */
const DESCRIPTOR = /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/)/;

/** An open file. Times are epoch milliseconds. */
export interface LogFile {
  readonly path: string;
  readonly fd: number;
  /** False for a device, a pipe or a descriptor, which cannot be rolled. */
  readonly isRegular: boolean;
  readonly created: number;
  size: number;
  /** The time of the last line. */
  written: number;
  /** When `path` was last seen to lead to this file. */
  checked: number;
  /** The file ends in half a line, which the next line must not be joined to. */
  isTorn: boolean;
}

function endsInNewline(path: string, size: number): boolean {
  const last = Buffer.of(NEWLINE);
  try {
    const fd = openSync(path, 'r');
    try {
      readSync(fd, last, 0, 1, size - 1);
    } finally {
      closeSync(fd);
    }
  } catch {
    // A log may be writable without being readable.
  }
  return last[0] === NEWLINE;
}

/** Opens a file, and makes its folders. It is always in append mode, so other writers' lines survive. */
export function openLogFile(path: string, now: number, truncate: boolean): LogFile {
  mkdirSync(dirname(path), { recursive: true });
  if (truncate) closeSync(openSync(path, 'w'));
  const fd = openSync(path, 'a');
  const stats = fstatSync(fd);
  const isRegular = stats.isFile() && !DESCRIPTOR.test(path);
  const size = isRegular ? stats.size : 0;
  const written = size ? Math.min(stats.mtimeMs, now) : now;
  // A file system that keeps no birth time gives 0.
  const created = size ? Math.floor(Math.min(stats.birthtimeMs || written, written)) : now;
  const isTorn = size > 0 && !endsInNewline(path, size);
  return { path, fd, isRegular, created, size, written, checked: now, isTorn };
}

/** Whether the file is still at its path. It also catches up with what others did to its size. */
export function isInPlace(file: LogFile, now: number): boolean {
  file.checked = now;
  const own = fstatSync(file.fd, { bigint: true });
  file.size = Number(own.size);
  try {
    const found = statSync(file.path, { bigint: true });
    return found.ino === own.ino && found.dev === own.dev;
  } catch (error) {
    // A process that has given up its rights can still write to a file that it can no longer see.
    return (error as NodeJS.ErrnoException).code !== 'ENOENT';
  }
}

/** A disk that fills up takes the start of a line and refuses the rest. That start is taken back. */
function writeRest(file: LogFile, bytes: Buffer, done: number): void {
  try {
    while (done < bytes.length) done += writeSync(file.fd, bytes, done);
  } catch (error) {
    try {
      ftruncateSync(file.fd, fstatSync(file.fd).size - done);
    } catch {
      file.isTorn = true;
    }
    throw error;
  }
}

/** Hands whole lines of `length` bytes to the operating system, or throws and leaves none of them. */
export function writeLines(file: LogFile, text: string, length: number, now: number): void {
  try {
    if (file.isTorn) file.size += writeSync(file.fd, '\n');
    file.isTorn = false;
    const done = writeSync(file.fd, text);
    if (done < length) writeRest(file, Buffer.from(text), done);
  } catch (error) {
    // Node knows only the descriptor.
    throw Object.assign(error as Error, { path: file.path });
  }
  file.size += length;
  file.written = now;
}
