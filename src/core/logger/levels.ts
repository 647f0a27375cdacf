import type { Level, Threshold } from './types.js';

/** A level's index is its rank: a record is logged when its rank is at most the logger's. */
export const LEVELS = ['off', 'fatal', 'error', 'warn', 'info', 'debug', 'verbose', 'ludicrous'] as const;

export const ERROR_RANK = 2;
export const DEBUG_RANK = 5;

/** The rank of a record's level. */
export const rankOf = (level: Level): number => LEVELS.indexOf(level);

/** The rank of a level as a user wrote it. Throws if there is no such level. */
export function parseLevel(level: Threshold): number {
  const rank = LEVELS.indexOf((LEVELS[level as number] ?? `${level}`.toLowerCase()) as Level);
  if (rank < 0) throw new TypeError(`stowlog: unknown level "${level}"`);
  return rank;
}
