import type { Fields, LogRecord } from '../../core/logger/types.js';
import { attempt } from '../../core/support/attempt.js';
import { host } from '../../core/support/host.js';
import { stringify } from '../../core/support/stringify.js';

export const HISTORY_VERSION = 1;
/** Characters. It bounds the time that a write takes, and leaves the storage to the app. */
const MAX_LENGTH = 64_000;

/** What a page leaves behind: the time, the context of its last record, and the records that it held. */
export type History = [time: number, context: Fields | null | undefined, records: LogRecord[]];

/** By name, because even looking at one can throw. */
type Area = 'localStorage' | 'sessionStorage';

/** Writes as many of the newest records as fit. Storage may be blocked or full. */
export function saveHistory(area: Area, key: string, [time, context, records]: History): void {
  let items = '';
  for (const record of [...records].reverse()) {
    const item = attempt(() => stringify(record));
    if (item && items.length + item.length < MAX_LENGTH) items = items ? `${item},${items}` : item;
  }
  attempt(() => (host[area] as Storage).setItem(key, `[${time},${stringify(context ?? null)},[${items}]]`));
}

/** Removes a history, and returns it unless it is missing or damaged. */
export const takeHistory = (area: Area, key: string): History | undefined =>
  attempt(() => {
    const text = (host[area] as Storage).getItem(key);
    (host[area] as Storage).removeItem(key);
    const history = JSON.parse(text as string);
    if (history[2].every((record: LogRecord) => record.level)) return history;
  });
