import { isObject, isString } from '../core/support/check-options.js';
import { host } from '../core/support/host.js';
import { randomId } from '../core/support/random-id.js';

/** The platform's own id comes first, so that records can be matched with the platform's logs. */
const ID_HEADERS = ['cf-ray', 'x-vercel-id', 'x-request-id'];
const REQUEST_ID = /^[\w:.=-]{1,128}$/;

/** W3C Trace Context: no id is all zeros, version ff is invalid, and only versions after 00 may add parts. */
const TRACEPARENT =
  /^(?!ff|00-.{53})[\da-f]{2}-(?!0{32})([\da-f]{32})-(?!0{16})([\da-f]{16})-[\da-f]{2}(-|$)/;

/** Frameworks bring their own `Request` classes, so `instanceof` would miss some. */
export const isRequest = (event: unknown): event is Request =>
  isObject(event) && isString(event.url) && !!(event.headers as Headers | undefined)?.get;

const newRequestId = () => host.crypto?.randomUUID?.() ?? randomId();

function requestFields({ method, url, headers }: Request): Record<string, string> {
  const givenId = ID_HEADERS.map((name) => headers.get(name)).find((id) => id && REQUEST_ID.test(id));
  const [, traceId, spanId] = TRACEPARENT.exec(headers.get('traceparent') ?? '') ?? [];
  return {
    requestId: givenId ?? newRequestId(),
    method,
    // The query is left out, because it often holds tokens.
    path: new URL(url, 'http://localhost').pathname,
    ...(traceId && spanId && { traceId, spanId }),
  };
}

/** What every record of one invocation carries. `event` is the handler's first argument. */
export function eventFields(event: unknown): Record<string, string> {
  if (isRequest(event)) return requestFields(event);
  const { request, cron, queue } = isObject(event) ? event : ({} as Record<string, unknown>);
  // The context of Pages, a service worker's event, and their like.
  if (isRequest(request)) return requestFields(request);
  return {
    requestId: newRequestId(),
    ...(isString(cron) && { cron }),
    ...(isString(queue) && { queue }),
  };
}
