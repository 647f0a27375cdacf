import type { LogRecord } from '../core/logger/types.js';
import { newBudget } from '../core/values/budget.js';
import { snapshot } from '../core/values/snapshot.js';
import type { WireChunk } from '../protocol/wire.js';
import { BYTES, type Chunk, isUrgent, keysOf, pack, total } from './chunk.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './options.js';
import type { Outbox } from './outbox.js';

/** Also bounds what a loop of log calls can pile up before the outbox's limits see it. */
const CHUNK_RECORDS = 100;
/** Small enough for two to share the keepalive allowance. */
const CHUNK_BYTES = 28_000;

/** 96 random bits, in 16 characters. Unlike `randomUUID`, this works on plain-HTTP pages. */
const newStream = (): string =>
  btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(12)))).replace(/[+/]/g, '0');

/** Numbers records and seals them into chunks for the outbox. */
export function createIntake({ maxBytes }: Settings, outbox: Outbox, ledger: Ledger) {
  const open: LogRecord[] = [];
  let stream: string | undefined;
  let seq = 0;
  let freshBytes = 0;

  function addChunk(content: Pick<WireChunk, 'context' | 'dropped' | 'records'>): void {
    const { context, records } = content;
    const packed = (changes?: object) =>
      pack(
        { stream: stream as string, seq, ...content, ...changes },
        Date.now(),
        Math.min(CHUNK_BYTES, maxBytes / 16),
      );
    let chunks: Chunk[];
    try {
      chunks = packed();
    } catch {
      // A processor has put something in a record that JSON cannot hold, such as a BigInt.
      const plain = (value: unknown) => value && snapshot(value, newBudget());
      chunks = packed({ context: plain(context), records: records.map(plain) });
    }
    // A report of drops has no records, but needs an id of its own.
    seq += records.length || 1;
    freshBytes += total(keysOf(chunks), BYTES);
    outbox.add(chunks);
  }

  /** A chunk has one context, and holds either errors or none, so that eviction can tell them apart. */
  function seal(): void {
    if (open.length) stream ??= newStream();
    // What `onDrop` logs meanwhile waits for the next call, or this could go on for ever.
    const rest = open.splice(0);
    while (rest[0]) {
      const [first] = rest;
      const { context } = first;
      const end = rest.findIndex(
        (record) => record.context !== context || isUrgent(record) !== isUrgent(first),
      );
      const records = rest
        .splice(0, end < 0 ? rest.length : end)
        // At module scope workerd's clock reads 0.
        .map(({ context: _, ...record }) => ({ ...record, time: record.time || Date.now() }));
      addChunk({ context, records });
    }
  }

  return {
    seal,

    push(record: LogRecord): void {
      if (open.push(record) >= CHUNK_RECORDS) seal();
    },

    /** Gets everything ready for sending, the drops so far included. */
    sealAll(): void {
      seal();
      const dropped = ledger.takeReport();
      if (dropped) {
        stream ??= newStream();
        addChunk({ dropped, records: [] });
      }
      freshBytes = 0;
    },

    /** Bytes sealed since sending last began. */
    freshBytes: () => freshBytes,
  };
}
