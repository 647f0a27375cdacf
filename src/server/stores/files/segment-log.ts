import { DAY_MS } from '../../../core/support/time-units.js';
import type { ReceivedRecord } from '../../../protocol/received-record.js';
import { IdSet } from '../../../receiver/id-set.js';
import { sortKeysOf } from '../../query/sort-key.js';
import { findSegments } from './find-segments.js';
import { hashStream } from './id-summary.js';
import { type Entry, Segment } from './segment.js';

/** Bounds the work of recovery after a crash, and the exact ids held in memory. */
const SEGMENT_BYTES = 16 * 1024 * 1024;
const WRITE_BYTES = 2 * 1024 * 1024;
/** A file expires as a whole, so it may take records for only this share of the time that they are kept. */
const SHARE_OF_RETENTION = 1 / 10;

/** The folder's files, oldest first, of which only the last takes records. Make one change at a time. */
export class SegmentLog {
  segments: readonly Segment[] = [];
  readonly #scratch = Buffer.allocUnsafe(WRITE_BYTES);
  readonly #folder: string;
  readonly #maxOpenMs: number;

  constructor(folder: string, retainMs: number) {
    this.#folder = folder;
    this.#maxOpenMs = Math.min(DAY_MS, retainMs * SHARE_OF_RETENTION);
  }

  async load(): Promise<void> {
    this.segments = await findSegments(this.#folder);
    for (const segment of this.segments) {
      await segment.load();
      if (segment !== this.segments.at(-1)) await segment.seal();
    }
  }

  async append(records: ReceivedRecord[]): Promise<void> {
    const entries = await this.#withoutCopies(records);
    if (entries.length) await (await this.#openSegment()).append(entries, this.#scratch);
  }

  /** Also forgets the files that were deleted by hand, whose records would otherwise still be counted. */
  async expire(time: number): Promise<void> {
    for (const segment of this.segments) {
      if ((segment.lastArrival || segment.startedAt) >= time && !segment.isMissing()) continue;
      await segment.remove();
      this.segments = this.segments.filter((other) => other !== segment);
    }
  }

  async #withoutCopies(records: ReceivedRecord[]): Promise<Entry[]> {
    const seen = new IdSet();
    let entries = sortKeysOf(records)
      .map((key, index) => ({ key, record: records[index] as ReceivedRecord }))
      .filter(({ key }) => seen.add(key));
    const streams = seen.toJSON().map(([stream, [lowest = 0]]) => ({ hash: hashStream(stream), lowest }));
    for (const segment of this.segments) {
      const { ids } = segment;
      if (ids instanceof IdSet || streams.some(({ hash, lowest }) => ids.mayReach(hash, lowest))) {
        const stored = await segment.exactIds();
        entries = entries.filter(({ key }) => !stored.has(key));
      }
    }
    return entries;
  }

  async #openSegment(): Promise<Segment> {
    const now = Date.now();
    const last = this.segments.at(-1);
    const hasRoom = last && last.size < SEGMENT_BYTES && now - last.startedAt < this.#maxOpenMs;
    if (hasRoom && last.isWritable()) return last;
    await last?.seal();
    // Names keep their order even if the clock is set back.
    const next = new Segment(this.#folder, Math.max(now, (last?.startedAt ?? 0) + 1));
    await next.create();
    this.segments = [...this.segments, next];
    return next;
  }
}
