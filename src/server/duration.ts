import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../core/support/time-units.js';

const UNIT_MS: Record<string, number> = { s: SECOND_MS, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS };

/** The milliseconds in `90s`, `15m`, `1.5h` or `14d`, and `undefined` for any other text. */
export function parseDuration(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d{1,6}(?:\.\d+)?)([smhd])$/.exec(text) ?? [];
  const unitMs = UNIT_MS[unit];
  return unitMs && Math.round(Number(amount) * unitMs);
}
