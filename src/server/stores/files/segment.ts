import { statSync } from 'node:fs';
import { mkdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { ReceivedRecord } from '../../../protocol/received-record.js';
import { IdSet, type StoredIds } from '../../../receiver/id-set.js';
import { type SortKey, sortKeyOf } from '../../query/sort-key.js';
import { lineEnds, toNdjson } from '../ndjson.js';
import { appendLines } from './append-lines.js';
import { addToBlocks, type Block, parseLine } from './block.js';
import { replaceFile, syncFolder, unlessMissing, withFile } from './disk.js';
import { IdSummary } from './id-summary.js';

export const INDEX_FOLDER = '.index';
const INDEX_VERSION = 1;

/** Written when a file is finished. It only saves time: a missing or stale one is made again. */
interface IndexFile {
  v: number;
  size: number;
  lastArrival: number;
  blocks: Block[];
  ids: StoredIds;
}

/** A record with its key, which is worked out once on the way in. */
export interface Entry {
  record: ReceivedRecord;
  key: SortKey;
}

/** One NDJSON file and its index. It takes records until it is sealed. */
export class Segment {
  readonly path: string;
  readonly #indexPath: string;
  /** The bytes that are synced and indexed. Nothing beyond them is ever read. */
  size = 0;
  lastArrival = 0;
  blocks: Block[] = [];
  /** Exact while the file is open, and a summary once it is sealed. */
  ids: IdSet | IdSummary = new IdSet();

  constructor(
    folder: string,
    readonly startedAt: number,
  ) {
    const name = new Date(startedAt).toISOString().replaceAll(':', '-');
    this.path = join(folder, `${name}.ndjson`);
    this.#indexPath = join(folder, INDEX_FOLDER, `${name}.json`);
  }

  async create(): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    await writeFile(this.path, '', { flag: 'wx' });
    await syncFolder(dirname(this.path));
  }

  /** Takes up a file from an earlier run. */
  async load(): Promise<void> {
    const index = await this.#readIndex();
    if (index?.size !== (await stat(this.path)).size) return this.#recover();
    this.size = index.size;
    this.lastArrival = index.lastArrival;
    this.blocks = index.blocks;
    this.ids = new IdSummary(index.ids);
  }

  /** Whether someone has deleted the file. */
  isMissing(): boolean {
    return !statSync(this.path, { throwIfNoEntry: false });
  }

  /** False if the file is sealed, or if someone has changed it, or deleted it to make room. */
  isWritable(): boolean {
    return this.ids instanceof IdSet && statSync(this.path, { throwIfNoEntry: false })?.size === this.size;
  }

  /** Writes and syncs all of the entries, or none. */
  async append(entries: Entry[], scratch: Buffer<ArrayBuffer>): Promise<void> {
    const ends = await appendLines(
      this.path,
      this.size,
      toNdjson(entries, ({ record }) => record, scratch),
    );
    for (const [index, end] of ends.entries()) {
      this.#note(entries[index] as Entry, end);
      this.size = end;
    }
  }

  /** Moves the exact ids from memory to the index file. */
  async seal(): Promise<void> {
    if (!(this.ids instanceof IdSet)) return;
    const { size, lastArrival, blocks } = this;
    const index: IndexFile = { v: INDEX_VERSION, size, lastArrival, blocks, ids: this.ids.toJSON() };
    await mkdir(dirname(this.#indexPath), { recursive: true });
    await replaceFile(this.#indexPath, JSON.stringify(index));
    this.ids = new IdSummary(index.ids);
  }

  /** The ids in the file, from disk if it is sealed. */
  async exactIds(): Promise<IdSet> {
    if (this.ids instanceof IdSet) return this.ids;
    const index = await this.#readIndex();
    if (index) return new IdSet(index.ids);
    // Someone has deleted the index while the server runs.
    const ids = new IdSet();
    for (const { start, end } of this.blocks) {
      for (const line of (await this.read(start, end)).split('\n')) {
        const record = parseLine(line);
        if (record) ids.add(sortKeyOf(record));
      }
    }
    return ids;
  }

  /** The text between two bytes. It is empty if the file has expired meanwhile. */
  async read(start: number, end: number): Promise<string> {
    const reading = withFile(this.path, 'r', async (file) => {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(end - start), 0, end - start, start);
      return buffer.toString('utf8', 0, bytesRead);
    });
    return (await unlessMissing(reading)) ?? '';
  }

  async remove(): Promise<void> {
    await rm(this.#indexPath, { force: true });
    await rm(this.path, { force: true });
  }

  #note({ record, key }: Entry, end: number): void {
    addToBlocks(this.blocks, record, key, this.size, end);
    (this.ids as IdSet).add(key);
    if (record.receivedAt > this.lastArrival) this.lastArrival = record.receivedAt;
  }

  async #readIndex(): Promise<IndexFile | undefined> {
    const text = await unlessMissing(readFile(this.#indexPath, 'utf8'));
    try {
      const index: IndexFile = JSON.parse(text ?? '');
      return index.v === INDEX_VERSION ? index : undefined;
    } catch {
      return undefined;
    }
  }

  /** Indexes the file by reading it, and cuts off a last line that a crash left unfinished. */
  #recover(): Promise<void> {
    return withFile(this.path, 'r+', async (file) => {
      const bytes = await file.readFile();
      for (const end of lineEnds(bytes)) {
        const record = parseLine(bytes.toString('utf8', this.size, end));
        if (record) this.#note({ record, key: sortKeyOf(record) }, end);
        this.size = end;
      }
      if (this.size < bytes.length) await file.truncate(this.size);
      // The crash may have come between write and sync, and a resend will now be acknowledged unwritten.
      await file.datasync();
    });
  }
}
