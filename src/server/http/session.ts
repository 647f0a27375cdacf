import { createHmac, randomBytes } from 'node:crypto';
import { DAY_MS } from '../../core/support/time-units.js';
import { isSameSecret } from './secrets.js';

/** How long a login lasts. */
export const SESSION_MS = 7 * DAY_MS;

/** The two halves of a login. Neither works alone, and neither reveals the token. */
export interface Session {
  cookie: string;
  key: string;
}

const sign = (token: string, key: string, expiresAt: number): string =>
  `${expiresAt}.${createHmac('sha256', token).update(`${expiresAt}.${key}`).digest('base64url')}`;

/** A session is signed, not stored, so it holds on every server that has the same token. */
export function startSession(token: string): Session {
  const key = randomBytes(18).toString('base64url');
  return { key, cookie: sign(token, key, Date.now() + SESSION_MS) };
}

/** Whether the halves belong together, were signed with this token and have not expired. */
export function isValidSession(token: string, { cookie, key }: Session): boolean {
  const expiresAt = Number.parseInt(cookie, 10);
  return expiresAt > Date.now() && isSameSecret(cookie, sign(token, key, expiresAt));
}
