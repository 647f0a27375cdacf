import { attempt } from '../core/support/attempt.js';
import { checkOptions, isListOf } from '../core/support/check-options.js';
import { isPageOrWorker } from '../core/support/host.js';
import { onlyOne } from '../core/support/only-one.js';
import { ignore } from '../core/support/report.js';
import { type Origins, resolve } from './request-log.js';
import { watchFetch } from './watch-fetch.js';
import { watchXhr } from './watch-xhr.js';

/** What `captureRequests` takes. */
export interface CaptureRequestsOptions {
  /**
   * Requests to these origins carry `traceparent`. A string is a whole origin, and a pattern is matched against
   * the origin. Another origin must allow that header by CORS. Default: none.
   */
  propagate?: Origins;
}

/** A path or a missing scheme would otherwise match nothing, in silence. */
export const isOrigins = /* @__PURE__ */ isListOf(
  (listed?: RegExp | string) =>
    (listed as RegExp | undefined)?.exec || attempt(() => resolve(listed).origin === listed),
);

export const watchRequests = (origins: Origins): (() => void) =>
  onlyOne('requests', () => [watchFetch(origins), ...watchXhr(origins)]);

/**
 * Logs each `fetch` and `XMLHttpRequest` of a page or a worker to `browser.request`, with its method, URL without
 * query, status and duration. Failures and 5xx are Warn, and the rest Debug. A second call replaces the first.
 *
 * @returns A function that stops it.
 */
export function captureRequests(options: CaptureRequestsOptions = {}): () => void {
  checkOptions(options, { propagate: isOrigins });
  return isPageOrWorker() ? watchRequests(options.propagate ?? []) : ignore;
}
