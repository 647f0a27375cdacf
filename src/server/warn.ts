import { MINUTE_MS } from '../core/support/time-units.js';
import { escapeText } from '../core/text/escape-text.js';
import { messageOf } from './errors.js';

const MAX_LENGTH = 400;
const warnedAt = new Map<string, number>();

/** Writes one line to stderr. A store's error may quote a record, so the text is escaped. */
export function printError(message: string): void {
  process.stderr.write(`stowlog: ${escapeText(message.slice(0, MAX_LENGTH))}\n`);
}

/** Tells the operator of a failure, at most once a minute for each `topic`. */
export function warn(topic: string, error: unknown): void {
  const now = Date.now();
  if (now - (warnedAt.get(topic) ?? 0) < MINUTE_MS) return;
  warnedAt.set(topic, now);
  printError(`${topic}: ${messageOf(error)}`);
}
