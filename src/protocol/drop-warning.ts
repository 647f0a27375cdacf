import type { WireChunk, WireRecord } from './wire.js';

/** The record that tells a reader of a chunk's reported drops, if it has any. */
export function dropWarning(dropped: WireChunk['dropped'], time: number): WireRecord | undefined {
  if (!dropped) return;
  const count = Object.values(dropped).reduce((sum, part) => sum + part, 0);
  if (!count) return;
  const message = `Dropped ${count} ${count === 1 ? 'record' : 'records'}`;
  return {
    time,
    level: 'warn',
    kind: 'message',
    logger: 'stowlog',
    thread: 'main',
    message,
    fields: { dropped },
  };
}
