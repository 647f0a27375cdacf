import { isFunction } from '../../core/support/check-options.js';
import { isEdge } from '../../core/support/host.js';
import { running } from '../../core/support/running.js';
import { spreadable } from '../../core/support/spreadable.js';
import { decode } from '../decode.js';

type Query = Record<string, string | number | boolean | null | undefined>;

/** Where `watchLevels` gets its levels, and how it asks. */
export interface LevelSource {
  /** Answers with JSON, `{ level, levels, trace, traces }`, or with a properties file. */
  url: string | URL;
  /** Becomes the query string, less `null` and `undefined` values. A function is called for each poll. */
  query?: Query | (() => Query | undefined);
  /** A function is called for each poll. */
  headers?: Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);
  /** As for `fetch`. */
  credentials?: 'omit' | 'same-origin' | 'include';
  /** Default: the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

/** The text at an address, and the tag under which the server knows it. */
export interface Answer {
  address: string;
  text: string;
  etag: string | null;
}

/** The URL with today's query. It may be relative, so it is put together as text. */
export function addressOf({ url, query }: LevelSource): string {
  const values = Object.entries((isFunction(query) ? (query() as Query) : query) ?? {});
  const search = `${new URLSearchParams(values.filter(([, value]) => value != null) as string[][])}`;
  const base = `${url}`.replace(/#.*/, '');
  return search ? `${base}${base.includes('?') ? '&' : '?'}${search}` : base;
}

/** Tells `captureRequests` that the request is not the app's. */
function asOurOwn<Result>(request: () => Result): Result {
  running.depth++;
  try {
    return request();
  } finally {
    running.depth--;
  }
}

/** Asks for the text at `address`. It resolves to `last` if that is still current. */
export async function fetchAnswer(
  { headers: given, credentials, fetch: send = fetch }: LevelSource,
  address: string,
  last: Answer | undefined,
  signal: AbortSignal,
): Promise<Answer> {
  const headers = new Headers(typeof given === 'function' ? await given() : given);
  const init: RequestInit = { signal, ...(credentials && { credentials }) };
  const known = last?.address === address ? last : undefined;
  // A browser's cache sends the ETag by itself. From a script, that header would need a CORS preflight.
  if (globalThis.location && !isEdge()) init.cache = 'no-cache';
  else if (known?.etag) headers.set('If-None-Match', known.etag);

  const response = await asOurOwn(() => send(address, { ...init, headers: spreadable(headers) }));
  const body = await response.arrayBuffer();
  if (known && response.status === 304) return known;
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return { address, text: decode(body), etag: response.headers.get('ETag') };
}
