import { unescape as unescapeUrl } from 'node:querystring';

/** An address with its credentials taken out. `fetch` refuses them in a URL, and nobody should be shown them. */
export interface Endpoint {
  url: URL;
  headers: Record<string, string>;
  /** Without the query too, which may hold a key. */
  label: string;
}

/** Turns `user:password@` into a Basic header. */
export function toEndpoint(address: URL): Endpoint {
  const url = new URL(address);
  const credentials = Buffer.from(unescapeUrl(`${url.username}:${url.password}`)).toString('base64');
  const headers: Endpoint['headers'] = url.username ? { authorization: `Basic ${credentials}` } : {};
  url.username = '';
  url.password = '';
  return { url, headers, label: url.origin + url.pathname.replace(/\/$/, '') };
}
