import { promisifyRequest } from 'idb-keyval';
import { attempt } from '../core/support/attempt.js';
import { now } from '../core/support/clock.js';
import { listen } from '../core/support/listen.js';
import { ignore } from '../core/support/report.js';
import { within } from '../core/support/within.js';

const STORE = 'chunks';
const PATIENCE_MS = 3000;
/** No real upgrade asks for a version this high. Epoch milliseconds are higher. */
const MIN_DENIAL_VERSION = 1e9;

/** @internal */
export interface Database {
  /** Runs `work` in a transaction. Resolves to whether it was committed, and never rejects or hangs. */
  transact(work: (store: IDBObjectStore) => unknown): Promise<boolean | undefined>;
  /** Deletes the database, and tells all who have it open that consent was denied. */
  deleteForDenial(): void;
}

/**
 * A connection that opens on first use and reopens after a failure.
 *
 * @param onDoubt Called when what was written may be gone.
 * @param onResume Called when IndexedDB answers after all, having taken too long.
 * @param onDenial Called when another appender has deleted the database for a denial.
 */
export function connect(
  name: string,
  onDoubt: () => void,
  onResume: () => void,
  onDenial: () => void,
): Database {
  let opened: Promise<IDBDatabase> | undefined;
  let isStalled: boolean | undefined;
  let ownDenial: number | undefined;

  function open(version?: number): Promise<IDBDatabase> {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () =>
      version ? (request.transaction as IDBTransaction).abort() : request.result.createObjectStore(STORE);
    return promisifyRequest(request);
  }

  async function run(work: (store: IDBObjectStore) => unknown): Promise<boolean> {
    let db: IDBDatabase | undefined;
    let transaction: IDBTransaction | undefined;
    // WebKit keeps a cached page's open transaction open, which locks every other tab out.
    const abortReading = () => attempt(() => (transaction as IDBTransaction).abort());
    function disconnect(event?: Event) {
      const version = (event as IDBVersionChangeEvent | undefined)?.newVersion as number;
      db?.close();
      opened = undefined;
      onDoubt();
      if (version > MIN_DENIAL_VERSION && version !== ownDenial) onDenial();
    }

    try {
      opened ??= open();
      db = await opened;
      // An open connection would block whoever deletes or upgrades the database.
      db.onversionchange = db.onclose = disconnect;
      transaction = db.transaction(STORE, 'readwrite');
      const done = promisifyRequest(transaction);
      try {
        const reading = work(transaction.objectStore(STORE));
        if (reading) {
          listen({ pagehide: abortReading }, true);
          await reading;
        }
        // Without it, a write waits for a task that a leaving page never runs.
        transaction.commit?.();
      } finally {
        // Also after a throw, or its rejection would go unhandled.
        await done;
      }
      return true;
    } catch {
      // A connection that still works stays open, to hear of a denial.
      if (transaction) onDoubt();
      else disconnect();
      return false;
    } finally {
      listen({ pagehide: abortReading }, false);
      if (isStalled) onResume();
      isStalled = false;
    }
  }

  return {
    async transact(work) {
      if (isStalled) return;
      const isCommitted = await within(PATIENCE_MS, run(work));
      if (isCommitted === undefined) {
        isStalled = true;
        onDoubt();
      }
      return isCommitted;
    },

    deleteForDenial() {
      // Where IndexedDB is missing or refused, nothing was stowed.
      attempt(() => {
        // The wish for a new version reaches every tab and worker, even in browsers with no BroadcastChannel.
        ownDenial ??= now();
        open(ownDenial).catch(ignore);
        indexedDB.deleteDatabase(name);
      });
    },
  };
}
