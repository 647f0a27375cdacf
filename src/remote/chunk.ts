import { ERROR_RANK, rankOf } from '../core/logger/levels.js';
import { byteLength } from '../core/support/byte-length.js';
import { stringify } from '../core/support/stringify.js';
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
const SEQ = 3;
export const COUNT = 4;
export const BYTES = 5;
export const URGENT = 6;
export const DROPPED = 7;

/**
 * Consecutive records: the unit of storing, sending and dropping.
 *
 * @internal
 */
export interface Chunk {
  readonly storeKey: Key;
  /** The JSON of a wire chunk. That of another tab or visit is read only to be sent. */
  readonly wireText?: string;
  /** How often a batch with it has failed. */
  readonly failures?: number;
}

export const total = (chunks: Chunk[], part: typeof COUNT | typeof BYTES): number =>
  chunks.reduce((sum, chunk) => sum + (chunk.storeKey[part] || 0), 0);

export const oldestFirst = (a: Chunk, b: Chunk): number =>
  a.storeKey[TIME] - b.storeKey[TIME] || a.storeKey[SEQ] - b.storeKey[SEQ];

export const errorsFirst = (a: Chunk, b: Chunk): number =>
  b.storeKey[URGENT] - a.storeKey[URGENT] || oldestFirst(a, b);

/** The leading chunks that are within `room` bytes together, and at least one. */
export const firstThatFit = (chunks: Chunk[], room: number): Chunk[] =>
  chunks.filter((chunk, index) => {
    room -= chunk.storeKey[BYTES];
    return room >= 0 || !index;
  });

/** What must go to free `excess` bytes: the oldest first, and errors last. */
export const toEvict = (chunks: Chunk[], excess: number): Chunk[] =>
  chunks
    .sort((a, b) => a.storeKey[URGENT] - b.storeKey[URGENT] || oldestFirst(a, b))
    .filter((chunk) => {
      excess -= chunk.storeKey[BYTES];
      return excess > -chunk.storeKey[BYTES];
    });

export const isUrgent = (record: WireRecord): boolean => rankOf(record.level) <= ERROR_RANK;

/** Serialises a wire chunk, halving it until each piece is within `maxBytes` or is a single record. */
export function pack(wire: WireChunk, time: number, maxBytes = Infinity): Chunk[] {
  const { records } = wire;
  const wireText = stringify(wire);
  const bytes = byteLength(wireText);
  const half = records.length >> 1;
  if (bytes > maxBytes && half) {
    return [
      ...pack({ ...wire, records: records.slice(0, half) }, time, maxBytes),
      ...pack({ ...wire, seq: wire.seq + half, records: records.slice(half) }, time, maxBytes),
    ];
  }
  const storeKey: Key = [
    STORAGE_VERSION,
    time,
    wire.stream,
    wire.seq,
    records.length,
    bytes,
    +records.every(isUrgent),
    Object.entries({ ...wire.dropped }),
  ];
  return [{ storeKey, wireText }];
}
