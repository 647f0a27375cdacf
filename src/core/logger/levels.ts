import type { Level, Threshold } from './types.js';

/** A level's index is its rank: a record is logged when its rank is at most the logger's. */
export const LEVELS = ['off', 'fatal', 'error', 'warn', 'info', 'debug', 'verbose', 'ludicrous'] as const;

export const ERROR_RANK = 2;
export const DEBUG_RANK = 5;

/** The rank of a record's level. */
export const rankOf = (level: Level): number => LEVELS.indexOf(level);

/** The rank of a level as a user wrote it, Simple Log's `L5_DEBUG` included. Throws if there is no such level. */
export function parseLevel(level: Threshold): number {
  /** @inline */
  const name = `${level}`.toLowerCase();
  const rank = LEVELS.indexOf(
    LEVELS[{ warning: 3, trace: 6, all: 7 }[name] ?? (level as number)] ??
      (name.replace(/^l\d_/, '') as Level),
  );
  if (rank < 0) throw new TypeError(`stowlog: unknown level "${level}"`);
  return rank;
}
