import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Http2ServerRequest, Http2ServerResponse } from 'node:http2';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { isFunction } from '../core/support/check-options.js';
import { report } from '../core/support/report.js';
import { type Incoming, toRequest } from './to-request.js';

type Handler = (request: Request) => Response | Promise<Response>;

async function respond(handler: Handler, incoming: Incoming, signal: AbortSignal): Promise<Response> {
  let request: Request | undefined;
  try {
    request = toRequest(incoming, signal);
    return await handler(request);
  } catch (error) {
    if (!request && (error instanceof TypeError || error instanceof RangeError)) {
      return Response.json({ error: 'malformed Host, method or body' }, { status: 400 });
    }
    report(error);
    return Response.json({ error: 'the server failed' }, { status: 500 });
  }
}

async function send(response: Response, outgoing: ServerResponse): Promise<void> {
  const { status, headers, body } = response;
  outgoing.statusCode = status;
  for (const [name, value] of headers) {
    // These two add to what earlier middleware has set.
    if (name === 'set-cookie' || name === 'vary') outgoing.appendHeader(name, value);
    else outgoing.setHeader(name, value);
  }
  if (!body) return void outgoing.end();
  // An event stream may stay silent for long, and its reader waits for the headers.
  if (headers.get('content-type')?.startsWith('text/event-stream')) outgoing.flushHeaders();
  // JSON is of no use before its end, and a pipeline costs more than the rest of a small answer.
  if (headers.get('content-type') === 'application/json')
    outgoing.end(Buffer.from(await response.arrayBuffer()));
  else await pipeline(Readable.fromWeb(body as ReadableStream), outgoing);
}

/**
 * Mounts a receiver, or any function from `Request` to `Response`, in `node:http`, `node:http2` or Express, also behind
 * `express.json()`. The receiver learns the socket's address. A handler that throws is answered with 500.
 */
export function toNodeListener(
  handler: (request: Request) => Response | Promise<Response>,
): (
  request: IncomingMessage | Http2ServerRequest,
  response: ServerResponse | Http2ServerResponse,
) => Promise<void> {
  if (!isFunction(handler)) throw new TypeError('stowlog: toNodeListener needs a function');
  return async (incoming, outgoing) => {
    const hangUp = new AbortController();
    outgoing.once('close', () => outgoing.writableFinished || hangUp.abort());
    try {
      await send(await respond(handler, incoming, hangUp.signal), outgoing as ServerResponse);
      // Discards the rest of a refused body. Closing instead could reset the connection before the answer is read.
      incoming.removeAllListeners('readable').resume();
    } catch (error) {
      if ((error as { code?: string } | undefined)?.code !== 'ERR_STREAM_PREMATURE_CLOSE') report(error);
      outgoing.destroy();
    }
  };
}
