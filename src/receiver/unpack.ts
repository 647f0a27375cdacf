import type { ErrorData, Fields } from '../core/logger/types.js';
import { isString } from '../core/support/check-options.js';
import { formatValue } from '../core/values/format-value.js';
import { dropWarning } from '../protocol/drop-warning.js';
import type { Client, ReceivedRecord } from '../protocol/received-record.js';
import type { WireBatch, WireRecord } from '../protocol/wire.js';
import { isWireRecord } from './is-wire-record.js';

const MAX_SKEW_MS = 60_000;

/** The year 2500. Later times overflow the 64 bits of nanoseconds that some stores use. */
const MAX_TIME = 16_725_225_600_000;

/** A record, with the parts of its id. */
export interface Arrival {
  stream: string;
  seq: number;
  record: ReceivedRecord;
}

type Draft = { -readonly [Key in keyof ReceivedRecord]: ReceivedRecord[Key] };

/** Anything can be assigned to an error's `stack`, but sinks are promised text. */
const withTextStack = (error: ErrorData): ErrorData =>
  error.stack === undefined || isString(error.stack) ? error : { ...error, stack: formatValue(error.stack) };

/** Turns a batch into flat records, and counts those that are malformed. */
export function unpack(
  { sentAt, chunks }: WireBatch,
  receivedAt: number,
  client: Client,
): { arrivals: Arrival[]; rejected: number } {
  const skew = Math.abs(receivedAt - sentAt) > MAX_SKEW_MS ? receivedAt - sentAt : 0;

  // Only known properties are copied, so a sender cannot set `id`, `client` or `clientTime`.
  function flatten(sent: WireRecord, id: string, context: Fields | undefined): ReceivedRecord {
    const { level, kind, logger, thread, message } = sent;
    const corrected = Math.floor(sent.time + skew);
    const isPossible = corrected >= 0 && corrected < MAX_TIME;
    const time = isPossible ? corrected : receivedAt;
    const record: Draft = { id, time, level, kind, logger, thread, message, receivedAt, client };
    if (sent.instance !== undefined) record.instance = sent.instance;
    if (sent.longName === true) record.longName = true;
    if (sent.value !== undefined) record.value = sent.value;
    if (sent.error) record.error = withTextStack(sent.error);
    if (sent.fields) record.fields = sent.fields;
    if (context) record.context = context;
    if (skew || !isPossible) record.clientTime = sent.time;
    return record;
  }

  const arrivals: Arrival[] = [];
  let rejected = 0;
  for (const { stream, seq: first, context, dropped, records } of chunks) {
    const warning = dropWarning(dropped, sentAt);
    if (warning) {
      // A report may stand beside records, so it is numbered apart from them.
      const record = flatten(warning, `${stream}:${first}:dropped`, context);
      arrivals.push({ stream: `${stream}:dropped`, seq: first, record });
    }
    records.forEach((sent, index) => {
      const seq = first + index;
      if (isWireRecord(sent))
        arrivals.push({ stream, seq, record: flatten(sent, `${stream}:${seq}`, context) });
      else rejected++;
    });
  }
  return { arrivals, rejected };
}
