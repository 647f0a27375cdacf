import { ERROR_RANK, rankOf } from '../core/logger/levels.js';
import type { WireChunk, WireRecord } from '../protocol/wire.js';

export const STORAGE_VERSION = 1;

/**
 * A chunk's key in IndexedDB. It sorts by age, and says all that batching, eviction and counting need,
 * so that none of them reads a record.
 */
export type Key = [
  version: typeof STORAGE_VERSION,
  time: number,
  stream: string,
  seq: number,
  count: number,
  bytes: number,
  urgent: number,
  dropped: [reason: string, count: number][],
];
export const TIME = 1;
export const COUNT = 4;
export const BYTES = 5;
export const URGENT = 6;
export const DROPPED = 7;

/** The unit of storing, sending and dropping. */
export interface Chunk {
  readonly key: Key;
  /** The JSON of a wire chunk. */
  readonly text: string;
  /** In a keepalive request right now. */
  leaving?: boolean;
  /** Delivered or dropped. An ordinary and a keepalive request may both come back for it. */
  settled?: boolean;
}

export const idOf = (key: Key): string => `${key}`;

export const keysOf = (chunks: Iterable<Chunk>): Key[] => [...chunks].map((chunk) => chunk.key);

export const total = (keys: Key[], part: typeof COUNT | typeof BYTES): number =>
  keys.reduce((sum, key) => sum + (key[part] || 0), 0);

const encoder = /* @__PURE__ */ new TextEncoder();
export const byteLength = (text: string): number => encoder.encode(text).length;

export const isUrgent = (record: WireRecord): boolean => rankOf(record.level) <= ERROR_RANK;

/** Serialises a wire chunk, halving it until each piece is within `maxBytes` or is a single record. */
export function pack(wire: WireChunk, time: number, maxBytes: number): Chunk[] {
  const { stream, seq, records, dropped = {} } = wire;
  const text = JSON.stringify(wire);
  const bytes = byteLength(text);
  const half = records.length >> 1;
  if (bytes > maxBytes && half) {
    return [
      { ...wire, records: records.slice(0, half) },
      { ...wire, seq: seq + half, records: records.slice(half) },
    ].flatMap((piece) => pack(piece, time, maxBytes));
  }
  const urgent = +records.every(isUrgent);
  return [
    {
      key: [STORAGE_VERSION, time, stream, seq, records.length, bytes, urgent, Object.entries(dropped)],
      text,
    },
  ];
}

/** Whether a stored value is the chunk that its key promises. A broken one would spoil its whole batch. */
export function isReadable({ key, text }: Chunk): boolean {
  try {
    return JSON.parse(text).records.length === key[COUNT];
  } catch {
    return false;
  }
}
