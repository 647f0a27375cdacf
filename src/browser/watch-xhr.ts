import { attempt } from '../core/support/attempt.js';
import { host } from '../core/support/host.js';
import { running } from '../core/support/running.js';
import { patch } from './patch.js';
import {
  isListed,
  newTraceparent,
  type Origins,
  type Outcome,
  resolve,
  startRequest,
  TRACEPARENT,
} from './request-log.js';

const DONE = 4;

interface Opened {
  method: string;
  url: URL;
  traceparent?: string;
  /** Present from `send` until the request has been logged. */
  end?: (outcome: Outcome) => void;
}

/** The events that end a request with no status. */
const FAILURES: Record<string, string> = { error: 'failed', timeout: 'timeout', abort: 'aborted' };

export function watchXhr(origins: Origins): (() => void)[] {
  const prototype = host.XMLHttpRequest?.prototype;
  const requests = new WeakMap<XMLHttpRequest, Opened | undefined>();

  /** Logs a request that is done, if it has a status or `failure` says why not. */
  function finish(xhr: XMLHttpRequest, failure?: string): void {
    const end = requests.get(xhr)?.end;
    if (end && xhr.readyState === DONE && (xhr.status || failure)) {
      requests.delete(xhr);
      end(xhr.status || (failure as string));
    }
  }

  const onEvent = (event: Event) => finish(event.target as XMLHttpRequest, FAILURES[event.type]);

  return [
    patch(prototype, 'open', (open, args: [method: string, url: unknown], xhr) => {
      // An app may open the object again before we have heard of the end.
      finish(xhr, 'failed');
      requests.set(
        xhr,
        attempt(() => ({ method: args[0], url: resolve(args[1]) })),
      );
      return open(...args);
    }),

    patch(prototype, 'setRequestHeader', (set, args: [name: string, value: string], xhr) => {
      set(...args);
      const request = requests.get(xhr);
      if (request && /^traceparent$/i.test(args[0])) request.traceparent = args[1];
    }),

    patch(prototype, 'send', (send, args, xhr) => {
      const request = requests.get(xhr);
      if (request && !running.depth) {
        if (isListed(origins, request.url) && !request.traceparent)
          attempt(() => xhr.setRequestHeader(TRACEPARENT, newTraceparent()));
        request.end ??= startRequest(request.method, request.url, request.traceparent);
        // `readystatechange` comes before `load`, whose handler may throw the error that this record explains.
        for (const type of ['readystatechange', 'error', 'timeout', 'abort'])
          xhr.addEventListener(type, onEvent);
      }
      try {
        return send(...args);
      } finally {
        // A synchronous request that fails has no events.
        finish(xhr, 'failed');
      }
    }),
  ];
}
