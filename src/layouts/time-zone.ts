import { MINUTE_MS } from '../core/support/time-units.js';

/** Java's custom zone ids, such as `GMT+10` and `GMT-03:30`. It is also how `Intl` prints an offset. */
const OFFSET = /GMT([+\u2212-])([01]?\d|2[0-3])(?::?([0-5]\d))?(?::\d\d)?$/;

function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(text) ?? [];
  if (sign) return (sign === '+' ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * MINUTE_MS;
}

/** Asks `Intl` for a zone's name once a minute, because that takes microseconds and zones change on the minute. */
function askIntl(timeZone: string | undefined, timeZoneName: 'short' | 'long' | 'longOffset') {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName });
  } catch {
    throw new RangeError(`stowlog: unknown time zone "${timeZone}"`);
  }
  let lastMinute: number;
  let name: string;
  return (time: number): string => {
    const minute = Math.floor(time / MINUTE_MS);
    if (minute !== lastMinute) {
      name = format.formatToParts(time).find(({ type }) => type === 'timeZoneName')?.value ?? '';
      lastMinute = minute;
    }
    return name;
  };
}

/**
 * How many milliseconds a zone's clocks are ahead of UTC at a time. Default: the local zone.
 *
 * @throws RangeError if the zone is neither an IANA name nor an offset such as `GMT+10`.
 */
export function zoneOffset(timeZone?: string): (time: number) => number {
  if (timeZone === undefined) return (time) => -new Date(time).getTimezoneOffset() * MINUTE_MS;
  const fixed = fixedOffset(timeZone);
  if (fixed !== undefined) return () => fixed;
  const offsetName = askIntl(timeZone, 'longOffset');
  return (time) => parseOffset(offsetName(time)) ?? 0;
}

/** `Etc/GMT+5` is an IANA name, and lies west of Greenwich. */
const fixedOffset = (timeZone?: string) => (timeZone?.startsWith('GMT') ? parseOffset(timeZone) : undefined);

/** A zone's English name at a time: `EDT` or `Eastern Daylight Time`. Java names an offset `GMT+09:00`. */
export function zoneName(timeZone: string | undefined, style: 'short' | 'long'): (time: number) => string {
  const offset = fixedOffset(timeZone);
  if (offset === undefined) return askIntl(timeZone, style);
  const name = `GMT${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset)).toISOString().slice(11, 16)}`;
  return () => name;
}
