import { resolve } from 'node:path';
import type { LogFile } from './log-file.js';

/** What all appenders on one path have in common. */
export interface Slot {
  file?: LogFile;
  /** Set once the path has been opened, so that a reload does not empty the file again. */
  isStarted?: boolean;
  /** Dropped records that the file does not tell of yet. */
  gap: number;
}

/**
 * Two appenders on one path, as during a reload, must agree on which file is active and how full it is.
 * Every copy of the package finds the same slots, so their shape may only grow.
 */
export function sharedSlot(path: string): Slot {
  const host = globalThis as Record<symbol, Map<string, Slot>>;
  const key = Symbol.for('stowlog.files');
  host[key] ??= new Map();
  const slot = host[key].get(resolve(path)) ?? { gap: 0 };
  host[key].set(resolve(path), slot);
  return slot;
}
