import { includes, insert, type Ranges } from '../../../receiver/ranges.js';
import type { IdParts } from '../../query/sort-key.js';

/** An `IdSet` as JSON. */
export type StoredIds = [stream: string, ranges: Ranges][];

/** An exact set of record ids. Unlike the receiver's, it never forgets one, and it can be stored. */
export class IdSet {
  readonly #streams: Map<string, Ranges>;

  constructor(stored: StoredIds = []) {
    this.#streams = new Map(stored);
  }

  has({ stream, seq }: IdParts): boolean {
    const ranges = this.#streams.get(stream);
    return !!ranges && includes(ranges, seq);
  }

  /** Adds an id, and says whether it was new. */
  add({ stream, seq }: IdParts): boolean {
    const ranges = this.#streams.get(stream);
    if (ranges) return insert(ranges, seq);
    this.#streams.set(stream, [seq, seq + 1]);
    return true;
  }

  toJSON(): StoredIds {
    return [...this.#streams];
  }
}
