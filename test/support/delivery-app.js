// The app of the delivery tests, in a page or a worker. Tests call what it puts on the global object.
import * as stowlog from 'stowlog';
import { otlpFormat } from 'stowlog/otlp';
import { remoteAppender } from 'stowlog/remote';

const log = stowlog.getLogger('app');
const drops = {};
/** Whatever the logger let out: uncaught errors, unhandled rejections, and reports to `onError`. */
const harm = [];
addEventListener('error', (event) => harm.push(event.message));
addEventListener('unhandledrejection', (event) => harm.push(`${event.reason}`));

// A server cannot see `keepalive`, and on loopback a request gets out in time without it.
const realFetch = fetch;
globalThis.fetch = (url, init) => {
  if (init.keepalive) init.headers?.set('x-keepalive', 'true');
  return realFetch(url, init);
};

const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

const databaseName = () => `stowlog:${location.origin}/logs`;

/** Runs `work` on the outbox's object store, through a connection of its own. */
async function withStore(work) {
  const opening = indexedDB.open(databaseName());
  opening.onupgradeneeded = () => opening.result.createObjectStore('chunks');
  const db = await settled(opening);
  const transaction = db.transaction('chunks', 'readwrite');
  const result = work(transaction.objectStore('chunks'));
  await settled(transaction);
  db.close();
  return result?.result;
}

const storedTexts = () => withStore((store) => store.getAll(IDBKeyRange.bound([1], [2])));

Object.assign(globalThis, stowlog, {
  remoteAppender,
  otlpFormat,
  log,
  drops,
  harm,
  settled,
  databaseName,
  withStore,
  storedTexts,
  storedMessages: async () =>
    (await storedTexts()).flatMap((text) => JSON.parse(text).records.map((record) => record.message)),

  start({ context, ...options } = {}) {
    const onDrop = (count, reason) => {
      drops[reason] = (drops[reason] ?? 0) + count;
    };
    globalThis.appender = remoteAppender({ url: '/logs', interval: 50, onDrop, ...options });
    stowlog.configure({
      context,
      appenders: [globalThis.appender],
      onError: (error) => harm.push(`${error}`),
    });
  },

  logMany(count, prefix = '', padding = 0) {
    for (let index = 0; index < count; index++) {
      if (padding) log.info(`${prefix}${index}`, { padding: 'é'.repeat(padding / 2) });
      else log.info(`${prefix}${index}`);
    }
  },
});
