import { SECOND_MS } from '../core/support/time-units.js';

/** From 1 s to 60 s. The last step is at least 40 s, which keeps ten minutes of outage near 20 attempts. */
export const backOffMs = (failures: number, random: number): number =>
  Math.min(2 ** (failures - 1), 40) * (SECOND_MS + 500 * random);
