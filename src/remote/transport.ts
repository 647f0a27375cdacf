import { isFunction } from '../core/support/check-options.js';
import { guarded, ignore } from '../core/support/report.js';
import { within } from '../core/support/within.js';
import type { Settings } from './options.js';

/** What the sender needs of a response. */
export interface Answer {
  /** 0 when the status says nothing about the batch: after a redirect, or when only gzip was refused. */
  status: number;
  retryAfter: string | null;
  text: string;
}

export type Post = (body: string, keepalive: boolean, timeoutMs: number) => Promise<Answer | undefined>;

const gzip = (body: string) =>
  new Response(new Blob([body]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();

/** Makes the function that posts one body. It resolves to `undefined` if no answer came in time. */
export function createTransport(settings: Settings): Post {
  const { url, headers, credentials, fetch: ownFetch, compress = 'auto' } = settings;
  let wantsGzip = compress === true;

  async function request(body: string, keepalive: boolean, signal: AbortSignal): Promise<Answer | undefined> {
    // Compressing takes tasks, and a page that is leaving has none left.
    const zipped = wantsGzip && !keepalive && 'CompressionStream' in globalThis;
    // A fault in the app's headers is reported. One on the network is ordinary, and is not.
    const allHeaders = await guarded(
      async () => new Headers((isFunction(headers) ? await headers() : headers) as HeadersInit),
    );
    if (!allHeaders) return;
    allHeaders.set('content-type', 'application/json');
    if (zipped) allHeaders.set('content-encoding', 'gzip');
    const payload = zipped ? await gzip(body) : body;
    // Consent may have been withdrawn meanwhile.
    if (settings.consent !== 'granted') return;

    const response = await (ownFetch ?? fetch)(url, {
      method: 'POST',
      headers: allHeaders,
      body: payload,
      // A login page behind a redirect answers 200 too.
      redirect: 'manual',
      credentials,
      keepalive,
      signal,
    });
    const { status, redirected } = response;
    if (compress === 'auto') wantsGzip = /gzip/.test(`${response.headers.get('accept-encoding')}`);
    return {
      status: redirected || (zipped && !wantsGzip && status > 299) ? 0 : status,
      retryAfter: response.headers.get('retry-after'),
      // Chromium frees the keepalive allowance only once the body has been read.
      text: await response.text(),
    };
  }

  return async (body, keepalive, timeoutMs) => {
    const controller = new AbortController();
    const answer = await within(timeoutMs, request(body, keepalive, controller.signal)).catch(ignore);
    if (!answer) controller.abort();
    return answer;
  };
}
