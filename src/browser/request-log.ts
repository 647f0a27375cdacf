import { getLogger } from '../core/logger/get-logger.js';
import { isString } from '../core/support/check-options.js';
import { now } from '../core/support/clock.js';
import { host } from '../core/support/host.js';
import { randomId } from '../core/support/random-id.js';

/** The origins whose requests carry `traceparent`: each a whole origin, or a pattern for origins. */
export type Origins = readonly (string | RegExp)[];

/** How a request ended: with a status, or with the name of what stopped it. */
export type Outcome = number | string;

export const TRACEPARENT = 'traceparent';

/** Throws where the request itself will. */
export const resolve = (url: unknown): URL =>
  new URL(`${url}`, host.document?.baseURI ?? host.location?.href);

export const isListed = (origins: Origins, url: URL): boolean =>
  origins.some((listed) => (isString(listed) ? url.origin === listed : url.origin.split(listed).length > 1));

/** W3C Trace Context. Marked as sampled, or a backend that follows its parent would keep none of its spans. */
export const newTraceparent = (): string => `00-${randomId(16)}${randomId(16)}-${randomId(16)}-01`;

/** Starts the clock of a request, and returns the function that logs its end. */
export function startRequest(
  verb: string,
  address: URL,
  traceparent?: string | null,
): (outcome: Outcome) => void {
  const start = now();
  const method = `${verb}`.toUpperCase();
  // The path of a `data:` URL is a body.
  const url = address.host ? address.origin + address.pathname : address.protocol;
  /** @inline */
  const traceId = `${traceparent}`.split('-')[1];

  return (outcome) => {
    // An app aborts what it no longer needs, which is no failure.
    /** @inline */
    const isFailure = isString(outcome) ? outcome !== 'aborted' : outcome > 499;
    getLogger('browser.request')[isFailure ? 'warn' : 'debug'](`${method} ${url} ${outcome}`, {
      method,
      url,
      [isString(outcome) ? 'failure' : 'status']: outcome,
      ms: Math.max(now() - start, 0),
      ...(traceId && { traceId }),
    });
  };
}
