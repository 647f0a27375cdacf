import type { Json, LogRecord } from '../core/logger/types.js';
import { running } from '../core/support/running.js';
import { formatValue } from '../core/values/format-value.js';

// An app's wrapper around `fetch` may log our requests, and sending those records would make more, for ever.

/** How many microtasks may lie between a wrapper's log call and our own code. Unlike time, no chance crosses them. */
const REACH = 6;

async function passMicrotasks(count: number): Promise<void> {
  while (count--) await count;
}

/** Marks the moment of a call to `fetch` or of its answer, for every appender on the page. */
export async function noteContact(side: 'calls' | 'answers'): Promise<void> {
  running[side] = (running[side] ?? 0) + 1;
  await passMicrotasks(2 * REACH);
  running[side]--;
}

/**
 * Makes a function that has a record sent, unless it is one more in a row of echoes: records that name the
 * endpoint, or were logged right beside a contact. Those wait for the next record, a flush or the page's exit.
 */
export function createEchoFilter(url: string): (record: LogRecord, send: () => void) => Promise<void> {
  let echoes = 0;
  return async (record, send) => {
    const isWary = echoes > 1;
    if (!isWary) send();
    // A wrapper logs after our call, and before we see the answer.
    const followsCall = running.calls;
    await passMicrotasks(REACH);
    echoes =
      followsCall || running.answers || formatValue([record.message, record.fields as Json]).includes(url)
        ? echoes + 1
        : 0;
    if (isWary && !echoes) send();
  };
}
