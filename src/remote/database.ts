import { createStore, promisifyRequest } from 'idb-keyval';
import { listen } from '../core/support/listen.js';
import { ignore, quietly } from '../core/support/report.js';
import { within } from '../core/support/within.js';

const PATIENCE_MS = 3000;

/** Runs `work` in a transaction. Resolves to whether it was committed, and never rejects or hangs. */
export type Transact = (work: (store: IDBObjectStore) => unknown) => Promise<boolean>;

/**
 * A connection that opens on first use and reopens after a failure.
 *
 * @param onDoubt Called when what was written may be gone.
 * @param onResume Called when IndexedDB answers after all, having taken too long.
 */
export function connect(name: string, onDoubt: () => void, onResume: () => void): Transact {
  let useStore: ReturnType<typeof createStore> | undefined;
  let stalled = false;

  async function run(work: Parameters<Transact>[0]): Promise<boolean> {
    let db: IDBDatabase | undefined;
    function disconnect() {
      db?.close();
      useStore = undefined;
      onDoubt();
    }
    try {
      useStore ??= createStore(name, 'chunks');
      await useStore('readwrite', async (store) => {
        const { transaction } = store;
        db = transaction.db;
        // An open connection would block whoever deletes or upgrades the database.
        db.onversionchange = db.onclose = disconnect;
        const done = promisifyRequest(transaction);
        // Should `work` throw, nothing below would wait for it.
        done.catch(ignore);
        const reading = work(store);
        if (reading) {
          // WebKit keeps a cached page's open transaction open, which locks every other tab out.
          const stop = listen('pagehide', () => quietly(() => transaction.abort()));
          await Promise.race([done, reading]).finally(stop);
        }
        // Without it, a write waits for a task that a leaving page never runs.
        transaction.commit?.();
        await done;
      });
      return true;
    } catch {
      disconnect();
      return false;
    } finally {
      if (stalled) onResume();
      stalled = false;
    }
  }

  return async (work) => {
    if (stalled) return false;
    const committed = await within(PATIENCE_MS, run(work));
    if (committed === undefined) {
      stalled = true;
      onDoubt();
    }
    return !!committed;
  };
}
