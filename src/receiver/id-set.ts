import { includes, insert, overlap, type Ranges } from './ranges.js';

/** A record's id in its two parts. */
export interface IdParts {
  readonly stream: string;
  readonly seq: number;
}

/** An `IdSet` as JSON. */
export type StoredIds = [stream: string, ranges: Ranges][];

/** A set of record ids, kept as runs of numbers for each stream. */
export class IdSet {
  /** The stream that was added to longest ago comes first. */
  readonly #streams: Map<string, Ranges>;
  #newest: string | undefined;

  constructor(stored: StoredIds = []) {
    this.#streams = new Map(stored);
  }

  has({ stream, seq }: IdParts): boolean {
    const ranges = this.#streams.get(stream);
    return !!ranges && includes(ranges, seq);
  }

  /** Adds an id, and says whether it was new. */
  add({ stream, seq }: IdParts): boolean {
    const ranges = this.#streams.get(stream) ?? [];
    if (stream !== this.#newest) {
      this.#streams.delete(stream);
      this.#streams.set(stream, ranges);
      this.#newest = stream;
    }
    return insert(ranges, seq);
  }

  overlaps(other: IdSet): boolean {
    for (const [stream, ranges] of this.#streams) {
      const others = other.#streams.get(stream);
      if (others && overlap(ranges, others)) return true;
    }
    return false;
  }

  /** Forgets the oldest streams beyond `maxStreams`, and in the streams of `recent` the lowest runs beyond `maxRuns`. */
  trim(recent: IdSet, maxStreams: number, maxRuns: number): void {
    for (const stream of recent.#streams.keys()) {
      const ranges = this.#streams.get(stream);
      if (ranges && ranges.length > maxRuns * 2) this.#streams.set(stream, ranges.slice(-maxRuns * 2));
    }
    if (this.#streams.size <= maxStreams) return;
    for (const stream of this.#streams.keys()) {
      this.#streams.delete(stream);
      if (this.#streams.size <= maxStreams) break;
    }
  }

  toJSON(): StoredIds {
    return [...this.#streams];
  }
}
