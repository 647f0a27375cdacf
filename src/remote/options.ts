import {
  checkOptions,
  isFunction,
  isObject,
  isOneOf,
  isPositive,
  isString,
} from '../core/support/check-options.js';
import { DAY_MS } from '../core/support/time-units.js';
import type { Format } from '../protocol/format.js';
import type { DropReason } from '../protocol/wire.js';
import { wireFormat } from './wire-format.js';

/** `pending` holds records in memory only. `denied` erases what is held and stowed, and takes no more. */
export type Consent = 'granted' | 'pending' | 'denied';

/** What `remoteAppender` takes. */
export interface RemoteAppenderOptions {
  /** Where batches are posted. Each URL has its own outbox, so keep changing tokens out of it. */
  url: string;
  /** A function is called for each attempt, so it can renew a token. Headers are never stored. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  /** As for `fetch`. */
  credentials?: 'omit' | 'same-origin' | 'include';
  /** Used instead of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Default: stowlog's wire format. See `otlpFormat` for another. */
  format?: Format;
  /** `auto`, the default, starts to gzip once an answer has carried `Accept-Encoding: gzip`. */
  compress?: boolean | 'auto';
  /** The longest that a record waits for a batch, in milliseconds. Default: 1,000. */
  interval?: number;
  /** The outbox's size. Past it, the oldest records below `error` go first. Default: 5 MiB. */
  maxBytes?: number;
  /** How long a record is kept, in milliseconds. Default: 7 days. */
  maxAge?: number;
  /** Default: `granted`. Change it with `setConsent`. */
  consent?: Consent;
  /** Hears of every record that is given up. */
  onDrop?: (count: number, reason: DropReason) => void;
}

export type Settings = ReturnType<typeof readOptions>;

export const isConsent = /* @__PURE__ */ isOneOf('granted', 'pending', 'denied');

/** Pins a relative URL to the page, which a later navigation within the app must not change. */
function absolute(url: string): string {
  try {
    return new Request(url).url;
  } catch {
    // There is no page during server rendering.
    return url;
  }
}

export function readOptions(options: RemoteAppenderOptions) {
  checkOptions(
    options,
    {
      url: (url) => isString(url) && url,
      headers: (headers) => isFunction(headers) || isObject(headers),
      credentials: isOneOf('omit', 'same-origin', 'include'),
      fetch: isFunction,
      format: (format?: Format) => format?.encode,
      compress: isOneOf(true, false, 'auto'),
      interval: (ms) => ms === 0 || isPositive(ms),
      maxBytes: isPositive,
      maxAge: isPositive,
      consent: isConsent,
      onDrop: isFunction,
    },
    'url',
  );
  const {
    url,
    consent = 'granted',
    format = wireFormat,
    interval = 1000,
    maxBytes = 5 * 2 ** 20,
    maxAge = 7 * DAY_MS,
  } = options;
  return {
    ...options,
    url: absolute(url),
    format,
    interval,
    maxBytes,
    maxAge,
    consent,
  };
}
