import { attempt } from '../core/support/attempt.js';
import { host } from '../core/support/host.js';
import { running } from '../core/support/running.js';
import { spreadable } from '../core/support/spreadable.js';
import { isPlainObject } from '../core/values/inspect.js';
import { patch } from './patch.js';
import { isListed, newTraceparent, type Origins, resolve, startRequest, TRACEPARENT } from './request-log.js';

type Args = Parameters<typeof fetch>;

/** Every release of the remote appender asks for this, and it survives an app's wrapper that waits or rebuilds. */
const isDelivery = (options: RequestInit): boolean =>
  options.method === 'POST' && options.redirect === 'manual' && 'keepalive' in options;

/** Starts the record of a request that is the app's, and adds its `traceparent` to `args`. */
function start(origins: Origins, args: Args) {
  const [input, init] = args;
  const request = ((input as Request).url ? input : {}) as Partial<Request>;
  if (running.depth || [request, init ?? {}].some(isDelivery)) return;
  const url = resolve(request.url ?? input);
  let traceparent: string | undefined;
  // Other options, such as a `Request` in their place, cannot be copied.
  if (isListed(origins, url) && (!init || isPlainObject(init))) {
    const headers = new Headers(init?.headers ?? request.headers);
    traceparent = headers.get(TRACEPARENT) ?? newTraceparent();
    headers.set(TRACEPARENT, traceparent);
    // Any options at all reset these two of a `Request`.
    /** @inline */
    const kept = request.url && { referrer: request.referrer, referrerPolicy: request.referrerPolicy };
    args[1] = { ...(init ?? kept), headers: spreadable(headers) };
  }
  return [
    startRequest(init?.method ?? request.method ?? 'GET', url, traceparent),
    init?.signal ?? request.signal,
  ] as const;
}

export const watchFetch = (origins: Origins): (() => void) =>
  patch(host, 'fetch', (original, args: Args): Promise<Response> => {
    const [end, signal] = attempt(() => start(origins, args)) ?? [];
    const answer = original(...args);
    if (!end) return answer;
    // The app gets the promise that follows ours, so a rejection that it does not handle is still unhandled.
    return answer.then(
      (response) => {
        end(response?.status);
        return response;
      },
      (error) => {
        end(signal?.reason?.name === 'TimeoutError' ? 'timeout' : signal?.aborted ? 'aborted' : 'failed');
        throw error;
      },
    );
  });
