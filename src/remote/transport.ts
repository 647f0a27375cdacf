import { isFunction } from '../core/support/check-options.js';
import { ignore } from '../core/support/report.js';
import { spreadable } from '../core/support/spreadable.js';
import { within } from '../core/support/within.js';
import { type Answer, isAccepted } from '../protocol/answer.js';
import { noteContact } from './echo.js';
import type { Settings } from './options.js';

/** A smaller body fits in a packet or two, and zipping it costs more than the request does. */
const MIN_GZIP_LENGTH = 2000;

/** Runs the app's code. A failure goes to `onError`, and the result is then `undefined`. */
export type Guard = <Result>(run: () => Result) => Promise<Awaited<Result> | undefined>;

/** Posts one body. It never rejects. */
export type Post = (body: string, keepalive: boolean) => Promise<Answer>;

const gzip = async (body: string) =>
  new Response(
    (new Response(body).body as ReadableStream).pipeThrough(new CompressionStream('gzip')),
  ).arrayBuffer();

export function createTransport(
  settings: Settings,
  guard: Guard,
  isGranted: () => boolean,
  timeoutMs: () => number,
): Post {
  let { compress } = settings;
  let wantsGzip = compress === true;

  return async function post(body, keepalive): Promise<Answer> {
    const controller = new AbortController();
    // Compressing takes tasks, and a page that is leaving has none left.
    const shouldZip =
      compress && wantsGzip && !keepalive && (compress === true || body.length > MIN_GZIP_LENGTH);

    async function request(): Promise<Answer | undefined> {
      const sent = await guard(
        async () =>
          new Headers(
            (isFunction(settings.headers) ? await settings.headers() : settings.headers) as HeadersInit,
          ),
      );
      // Next.js's edge runtime has a `CompressionStream` that only throws.
      const zipped = shouldZip && (await gzip(body).catch(ignore));
      // Consent may have been withdrawn meanwhile.
      if (!sent || !isGranted()) return;
      sent.set('content-type', 'application/json');
      if (zipped) sent.set('content-encoding', 'gzip');

      noteContact('calls');
      const response = await (settings.fetch ?? fetch)(settings.url, {
        method: 'POST',
        headers: spreadable(sent),
        body: zipped || body,
        // A login page behind a redirect answers 200 too.
        redirect: 'manual',
        credentials: settings.credentials,
        keepalive,
        signal: controller.signal,
      });
      noteContact('answers');
      wantsGzip = compress === true || /gzip/.test(response.headers.get('accept-encoding') as string);
      return {
        status: (!response.redirected && response.status) || 302,
        retryAfter: response.headers.get('retry-after'),
        // Chromium frees the keepalive allowance only once the body has been read. A wrapper may have done that.
        text: await response.text().catch(ignore),
      };
    }

    const answer: Answer = (await within(timeoutMs(), request()).catch((error) => ({
      status: 0,
      error,
    }))) ?? { status: 0 };
    if (!answer.status) controller.abort();
    // After a failure the next body is plain, in case that was the cause.
    wantsGzip &&= isAccepted(answer.status);
    // Something on the way may have mangled the bytes. If plain text gets through, that was it.
    // The listed statuses are plainly about something else.
    if (
      shouldZip &&
      (answer.error || (answer.status > 399 && ![401, 413, 429, 503].includes(answer.status)))
    ) {
      const second = await post(body, keepalive);
      if (isAccepted(second.status)) compress = false;
      return second;
    }
    return answer;
  };
}
