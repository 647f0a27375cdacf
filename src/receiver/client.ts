import type { Client } from '../protocol/received-record.js';

/** These texts are copied onto every record, so a sender must not choose their size. */
const MAX_LENGTH = 512;

/**
 * Where `toNodeListener` leaves the socket's address. It rides on the request, so it passes through
 * routers, and no header can forge it.
 */
export const SOCKET_ADDRESS = /* @__PURE__ */ Symbol.for('stowlog.socketAddress');

/** The address at the other end of the connection, if the request came through `toNodeListener`. */
export const socketAddress = (request: Request): string | undefined =>
  (request as { [SOCKET_ADDRESS]?: string })[SOCKET_ADDRESS];

export function describeClient({ headers }: Request, ip: string | null | undefined): Client {
  const facts = Object.entries({ ip, userAgent: headers.get('user-agent'), origin: headers.get('origin') });
  return Object.fromEntries(
    facts.flatMap(([name, text]) => (text ? [[name, text.slice(0, MAX_LENGTH)]] : [])),
  );
}
