import { checkOptions, isFunction, isPositive, isString, isTableOf } from '../core/support/check-options.js';
import { now } from '../core/support/clock.js';
import { report } from '../core/support/report.js';
import { spreadable } from '../core/support/spreadable.js';
import { within } from '../core/support/within.js';
import { type Answer, retryAfterMs } from '../protocol/answer.js';
import type { ReceivedRecord } from '../protocol/received-record.js';
import { SinkFailure } from '../protocol/sink-failure.js';
import { exportInParts, isBadData } from './export-in-parts.js';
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

const describe = ({ status, text = '' }: Answer) => `${status} ${JSON.stringify(text.slice(0, 200))}`;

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
 * is down or refuses the key, the sink rejects and senders keep their records, for as long as its
 * `Retry-After` says. Records that the backend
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

  let pause = { until: 0, ms: 0, cause: '' };

  async function request(body: string, signal: AbortSignal): Promise<Answer> {
    const sent = new Headers(typeof headers === 'function' ? await headers() : headers);
    sent.set('content-type', 'application/json');
    const response = await fetch(url, {
      method: 'POST',
      headers: spreadable(sent),
      body,
      // Following one could hand the key to another host, or take a login page for success.
      redirect: 'manual',
      signal,
    });
    const text = await response.text().catch(() => '');
    return { status: response.status, text, retryAfter: response.headers.get('retry-after') };
  }

  async function post(body: string): Promise<Answer> {
    const controller = new AbortController();
    const answer = await within(TIMEOUT_MS, request(body, controller.signal));
    if (answer) return answer;
    controller.abort();
    throw new Error('the OTLP backend did not answer in time');
  }

  return async (records) => {
    const leftMs = pause.until - now();
    // More than was asked for means that the clock has been set back.
    if (leftMs > 0 && leftMs <= pause.ms) throw new SinkFailure(pause.cause, leftMs);
    if (!records.length) return;

    const { failure, refusal, rejected } = await exportInParts(records.map(restamp), post, isBadData);
    if (failure) {
      const ms = retryAfterMs(failure.retryAfter, now());
      pause = { until: now() + ms, ms, cause: `the OTLP backend answered ${describe(failure)}` };
      throw new SinkFailure(pause.cause, ms);
    }
    if (refusal)
      report(
        new Error(`the OTLP backend refused ${rejected} of ${records.length} records: ${describe(refusal)}`),
      );
  };
}
