import { DAY_MS, SECOND_MS } from '../core/support/time-units.js';

/** What an endpoint said. */
export interface Answer {
  /** 0 when no answer came, and 302 for any redirect. */
  status: number;
  text?: string;
  /** The `Retry-After` header. */
  retryAfter?: string | null;
  /** What `fetch` threw. */
  error?: unknown;
}

export const isAccepted = (status: number): boolean => status > 199 && status < 300;

/** How long a `Retry-After` header, in seconds or as a date, asks to wait. A day at most. */
export const retryAfterMs = (header: string | null | undefined, now: number): number =>
  Math.min(
    (+(header as string) >= 0 ? +(header as string) * SECOND_MS : Date.parse(header as string) - now) || 0,
    DAY_MS,
  );
