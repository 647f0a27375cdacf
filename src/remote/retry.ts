import { DAY_MS, SECOND_MS } from '../core/support/time-units.js';

/** From 1 s to 60 s. The last step is at least 40 s, which keeps ten minutes of outage near 20 attempts. */
export const backOffMs = (failures: number, random: number): number =>
  Math.min(2 ** (failures - 1), 40) * (1000 + 500 * random);

/** How long a `Retry-After` header, in seconds or as a date, asks to wait. A day at most. */
export const retryAfterMs = (header: string | null | undefined, now: number): number =>
  Math.min(
    (/\D/.test(`${header}`) ? Date.parse(`${header}`) - now : Number(header) * SECOND_MS) || 0,
    DAY_MS,
  );
