import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { RollOptions } from '../../config/roll-options.js';
import { moveFile } from './move-file.js';
import { compileRolledName, type NamePattern } from './name-pattern.js';
import { UNIT_DATES } from './roll-options.js';

/** The rolled files of one appender. */
export interface Archive {
  /** Moves the active file in. `start` and `now` are the dates in its new name. */
  add(active: string, start: number, now: number): void;
  /** Deletes the oldest files beyond `keep`. */
  prune(active: string): void;
}

function defaultName({ every, at, datePattern }: RollOptions): string {
  if (datePattern) return `%f%d{${datePattern}}`;
  const unit = at ? 'day' : typeof every === 'number' ? 'minute' : every;
  return unit ? `%f.%d{${UNIT_DATES[unit]}}` : '%f.%i';
}

export function createArchive(options: RollOptions, path: NamePattern): Archive {
  const { keep = Infinity, timeZone } = options;
  const directory = options.directory && resolve(options.directory);
  const name = compileRolledName(options.name ?? defaultName(options), path, timeZone);
  const isBackup = name.letters.includes('b');
  const isCounted = /[ih]/.test(name.letters);
  const isDated = /d/i.test(name.letters + path.letters);
  const radix = name.letters.includes('h') ? 16 : 10;
  // A name with no index of its own gets one at its end when it is taken.
  const rolledShape = new RegExp(`^${name.shape}${isBackup || isCounted ? '' : '(?:\\.([1-9]\\d{0,14}))?'}$`);
  const activeShape = new RegExp(`^${path.shape}$`);
  const folderOf = (active: string) => directory ?? dirname(active);

  /** The directory is the only state, so a restart or a second process carries on from what is there. */
  const list = (folder: string, shape: RegExp) =>
    (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : []).flatMap((entry) => {
      const match = entry.isFile() && shape.exec(entry.name);
      return match ? { path: join(folder, entry.name), index: Number.parseInt(match[1] ?? '0', radix) } : [];
    });

  return {
    add(active, start, now) {
      const folder = folderOf(active);
      mkdirSync(folder, { recursive: true });
      const pathAt = (index: number) => {
        const named = join(folder, name.format({ file: basename(active), start, now, index }));
        return index && !isBackup && !isCounted ? `${named}.${index}` : named;
      };

      let index = isBackup || isCounted ? 1 : 0;
      if (isBackup) {
        // Only files below the first gap move up, so a shift that was cut short is finished, not repeated.
        while (existsSync(pathAt(index))) index++;
        for (; index > 1; index--) moveFile(pathAt(index - 1), pathAt(index));
      } else {
        // A number that pruning has freed is not used again: it would put the newest file first.
        for (const file of list(folder, rolledShape)) {
          if (isCounted || file.path === pathAt(file.index)) index = Math.max(index, file.index + 1);
        }
      }
      while (!moveFile(active, pathAt(index))) index++;
    },

    prune(active) {
      if (keep === Infinity) return;
      // A path with a date leaves its earlier files where they are, and they count as rolled.
      const found = [...list(folderOf(active), rolledShape), ...list(dirname(active), activeShape)];
      const indexes = new Map(found.map((file) => [file.path, isBackup ? -file.index : file.index]));
      indexes.delete(active);
      if (indexes.size <= keep) return;
      const oldestFirst = Array.from(indexes, ([path, index]) => ({
        path,
        index,
        time: (isDated && statSync(path, { throwIfNoEntry: false })?.mtimeMs) || 0,
      })).sort((a, b) => a.time - b.time || a.index - b.index || (a.path < b.path ? -1 : 1));
      for (const file of oldestFirst.slice(0, indexes.size - keep)) rmSync(file.path, { force: true });
    },
  };
}
