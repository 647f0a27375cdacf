import { attempt } from '../core/support/attempt.js';
import {
  checkOptions,
  isFunction,
  isObject,
  isOneOf,
  isPositive,
  isString,
} from '../core/support/check-options.js';
import { DAY_MS, SECOND_MS } from '../core/support/time-units.js';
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
  /** `auto`, the default, gzips larger bodies once an answer has carried `Accept-Encoding: gzip`. */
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

type Defaulted = 'consent' | 'format' | 'compress' | 'interval' | 'maxBytes' | 'maxAge';

/** @internal */
interface ConsentWatch {
  /** Set by a black box, which keeps records of its own. */
  onConsent?(): void;
}

/** The options with their defaults, and the consent as it is now. */
export type Settings = RemoteAppenderOptions &
  Required<Pick<RemoteAppenderOptions, Defaulted>> &
  ConsentWatch;

/**
 * What a remote appender shows to a black box.
 *
 * @internal
 */
export interface WithSettings {
  liveSettings: Settings;
}

export const isConsent = /* @__PURE__ */ isOneOf('granted', 'pending', 'denied');

export function readOptions(options: RemoteAppenderOptions): Settings {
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
  const settings = { ...options };
  // Pins a relative URL to the page, which a later navigation within the app must not change. A server has none.
  attempt(() => {
    settings.url = new Request(options.url).url;
  });
  /** @inline */
  const defaults = {
    consent: 'granted',
    format: wireFormat,
    compress: 'auto',
    interval: SECOND_MS,
    maxBytes: 5 * 1024 * 1024,
    maxAge: 7 * DAY_MS,
  };
  for (const [name, value] of Object.entries(defaults)) (settings as Record<string, unknown>)[name] ??= value;
  return settings as Settings;
}
