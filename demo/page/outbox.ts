// Looks into the remote appender's database, for show. An app has no need to: `flush()` gives it the counts.
import type { LogRecord } from 'stowlog';
import type { ListedRecord } from './record-list.ts';

interface Chunk {
  stream: string;
  seq: number;
  records: LogRecord[];
}

const resultOf = <Result>(request: IDBRequest<Result>) =>
  new Promise<Result>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** The records that wait for `url`, newest first. */
export async function readOutbox(url: string): Promise<ListedRecord[]> {
  const name = `stowlog:${url}`;
  // Opening a database that is not there yet would create it, without the appender's store.
  if (!(await indexedDB.databases()).some((database) => database.name === name)) return [];
  const opening = indexedDB.open(name);
  opening.onupgradeneeded = () => opening.transaction?.abort();
  const database = await resultOf(opening);
  try {
    const store = database.transaction('chunks').objectStore('chunks');
    const texts: string[] = await resultOf(store.getAll(IDBKeyRange.bound([1], [2], false, true)));
    return texts
      .map((text): Chunk => JSON.parse(text))
      .sort((a, b) => a.seq - b.seq)
      .flatMap(({ stream, seq, records }) =>
        records.map((record, index) => ({ ...record, id: `${stream}:${seq + index}` })),
      )
      .sort((a, b) => a.time - b.time)
      .reverse();
  } finally {
    // An open connection would block whoever deletes the database.
    database.close();
  }
}
