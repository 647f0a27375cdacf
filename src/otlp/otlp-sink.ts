import { checkOptions, isFunction, isPositive, isString, isTableOf } from '../core/support/check-options.js';
import { report } from '../core/support/report.js';
import type { ReceivedRecord } from '../protocol/received-record.js';
import { countRejected, exportRequest } from './export-request.js';
import type { Exportable } from './log-record.js';

type HeaderTable = Record<string, string>;

/** What `otlpSink` takes. */
export interface OtlpSinkOptions {
  /** The whole address, which usually ends in `/v1/logs`. Credentials go in `headers`. */
  url: string | URL;
  /** A function is called for each request. */
  headers?: HeaderTable | (() => HeaderTable | Promise<HeaderTable>);
  /**
   * A record that arrives more than this many milliseconds late is stamped with its arrival time, and keeps
   * its own in `stowlog.original_time`. For backends that refuse late records, such as Loki.
   */
  maxAge?: number;
}

const TIMEOUT_MS = 10_000;

/** The records themselves are at fault, so no retry would help. */
const BAD_DATA = [400, 413, 422];

function isHttpUrl(url: string | URL): boolean {
  try {
    const { protocol, username, password } = new URL(url);
    return /^https?:$/.test(protocol) && !username && !password;
  } catch {
    return false;
  }
}

/**
 * Makes a sink that forwards to an OTLP/HTTP backend, so that its keys stay on the server. While the backend
 * is down or refuses the key, the sink rejects and senders keep their records. Records that the backend
 * refuses as bad data are given up, and their count goes to `onError`.
 *
 * @throws TypeError naming a wrong option.
 */
export function otlpSink(options: OtlpSinkOptions): (records: ReceivedRecord[]) => Promise<void> {
  checkOptions(
    options,
    {
      url: isHttpUrl,
      headers: (value) => isFunction(value) || isTableOf(isString)(value),
      maxAge: isPositive,
    },
    'url',
  );
  const { url, headers, maxAge = Infinity } = options;

  const restamp = (record: ReceivedRecord): Exportable =>
    record.receivedAt - record.time > maxAge
      ? { ...record, time: record.receivedAt, originalTime: record.time }
      : record;

  async function forward(records: Exportable[]): Promise<void> {
    const sent = new Headers(typeof headers === 'function' ? await headers() : headers);
    sent.set('content-type', 'application/json');
    const response = await fetch(url, {
      method: 'POST',
      headers: sent,
      body: exportRequest(records),
      // Following one could hand the key to another host, or take a login page for success.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { ok, status } = response;
    const answer = await response.text().catch(() => '');

    if (status === 413 && records.length > 1) {
      const half = records.length >> 1;
      await forward(records.slice(0, half));
      return forward(records.slice(half));
    }
    const detail = `${status} ${JSON.stringify(answer.slice(0, 200))}`;
    if (!ok && !BAD_DATA.includes(status)) throw new Error(`the OTLP backend answered ${detail}`);
    const rejected = ok ? countRejected(answer) : records.length;
    if (rejected)
      report(new Error(`the OTLP backend refused ${rejected} of ${records.length} records: ${detail}`));
  }

  return async (records) => {
    if (records.length) await forward(records.map(restamp));
  };
}
