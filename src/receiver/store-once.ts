import { now } from '../core/support/clock.js';
import { sleep } from '../core/support/sleep.js';
import type { Sink } from '../protocol/received-record.js';
import { IdSet } from './id-set.js';
import { Refusal } from './refusal.js';
import type { Arrival } from './unpack.js';

/** The bounds of memory. An id beyond them is forgotten, so its copy is stored again and never lost. */
const MAX_STREAMS = 20_000;
const MAX_RUNS = 64;

const POLL_MS = 20;
const PATIENCE_MS = 5000;

/** A sink may hang, and workerd ends a cancelled request without running `finally`. */
const WRITE_EXPIRY_MS = 60_000;

interface Write {
  ids: IdSet;
  expiresAt: number;
}

/** Makes a function that hands the sink those records that it has not stored yet, and resolves to their count. */
export function storeOnce(sink: Sink): (arrivals: Arrival[]) => Promise<number> {
  const stored = new IdSet();
  const writes = new Set<Write>();

  function isBeingWritten(ids: IdSet): boolean {
    for (const write of writes) {
      if (now() > write.expiresAt) writes.delete(write);
      else if (ids.overlaps(write.ids)) return true;
    }
    return false;
  }

  function pickFresh(arrivals: Arrival[]) {
    const ids = new IdSet();
    return { ids, fresh: arrivals.filter((arrival) => !stored.has(arrival) && ids.add(arrival)) };
  }

  return async (arrivals) => {
    let { ids, fresh } = pickFresh(arrivals);
    // A copy waits for the first write's outcome. It polls, because in workerd requests may not share a promise.
    let waited = 0;
    for (; isBeingWritten(ids); waited += POLL_MS) {
      if (waited >= PATIENCE_MS) {
        throw new Refusal(503, 'a copy of these records is still being written', { 'retry-after': '5' });
      }
      await sleep(POLL_MS);
    }
    if (waited) ({ ids, fresh } = pickFresh(fresh));
    if (!fresh.length) return 0;

    const write = { ids, expiresAt: now() + WRITE_EXPIRY_MS };
    writes.add(write);
    try {
      await sink(fresh.map(({ record }) => record));
    } finally {
      writes.delete(write);
    }
    for (const arrival of fresh) stored.add(arrival);
    stored.trim(ids, MAX_STREAMS, MAX_RUNS);
    return fresh.length;
  };
}
