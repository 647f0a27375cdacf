import { isIP } from 'node:net';
import { socketAddress } from '../../receiver/client.js';

/**
 * The address that a request comes from. A proxy appends its peer to `X-Forwarded-For`, so only the last
 * entry is its word. The sender may have written the others.
 */
export function clientAddress(request: Request, trustProxy: boolean): string | undefined {
  const forwarded = trustProxy && request.headers.get('x-forwarded-for')?.split(',').at(-1)?.trim();
  return forwarded && isIP(forwarded) ? forwarded : socketAddress(request);
}
