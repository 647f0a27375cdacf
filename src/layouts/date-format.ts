import { DAY_MS, MINUTE_MS } from '../core/support/time-units.js';
import { PatternError } from './pattern-error.js';
import { zoneName, zoneOffset } from './time-zone.js';

const DAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday';
const MONTHS = 'January February March April May June July August September October November December';

/** A run of one letter, quoted text (whose closing quote may be missing), or other text. */
const TOKEN = /([A-Za-z])\1*|''|'((?:[^']|'')*)('?)|[^A-Za-z']+/g;

/** `clock` is shifted so that its UTC fields read as the zone's wall clock does. */
type Field = (clock: Date, time: number) => string;

const pad = (value: number, width: number): string => `${value}`.padStart(width, '0');

const dayOfYear = (clock: Date): number =>
  Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS) + 1;

/** In the US a week runs from Sunday, and belongs to the year that its Saturday is in. */
const endOfWeek = (clock: Date): Date => new Date(clock.getTime() + (6 - clock.getUTCDay()) * DAY_MS);

const NUMBERS: Record<string, (clock: Date) => number> = {
  y: (clock) => clock.getUTCFullYear(),
  Y: (clock) => endOfWeek(clock).getUTCFullYear(),
  M: (clock) => clock.getUTCMonth() + 1,
  L: (clock) => clock.getUTCMonth() + 1,
  w: (clock) => Math.ceil(dayOfYear(endOfWeek(clock)) / 7),
  W: (clock) => Math.ceil((clock.getUTCDate() + 6 - clock.getUTCDay()) / 7),
  D: dayOfYear,
  d: (clock) => clock.getUTCDate(),
  F: (clock) => Math.ceil(clock.getUTCDate() / 7),
  u: (clock) => clock.getUTCDay() || 7,
  H: (clock) => clock.getUTCHours(),
  k: (clock) => clock.getUTCHours() || 24,
  K: (clock) => clock.getUTCHours() % 12,
  h: (clock) => clock.getUTCHours() % 12 || 12,
  m: (clock) => clock.getUTCMinutes(),
  s: (clock) => clock.getUTCSeconds(),
  S: (clock) => clock.getUTCMilliseconds(),
};

function nameField(list: string, width: number, indexOf: (clock: Date) => number): Field {
  const names = list.split(' ').map((name) => (width > 3 ? name : name.slice(0, 3)));
  return (clock) => names[indexOf(clock)] as string;
}

/** `+05`, `+0530` or `+05:30`, for a width of 1, 2 or 3. */
function offsetField(width: number, utc?: string): Field {
  return (clock, time) => {
    const offset = Math.trunc((clock.getTime() - time) / MINUTE_MS);
    if (utc && !offset) return utc;
    const hours = (offset < 0 ? '-' : '+') + pad(Math.floor(Math.abs(offset) / 60), 2);
    return width === 1 ? hours : hours + (width === 3 ? ':' : '') + pad(Math.abs(offset) % 60, 2);
  };
}

function compileField(letter: string, width: number, timeZone?: string): Field | undefined {
  if (letter === 'G') return () => 'AD';
  if (letter === 'a') return (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM');
  if (letter === 'E') return nameField(DAYS, width, (clock) => clock.getUTCDay());
  if ('ML'.includes(letter) && width > 2) return nameField(MONTHS, width, (clock) => clock.getUTCMonth());
  if (letter === 'Z') return offsetField(2);
  if (letter === 'X' && width < 4) return offsetField(width, 'Z');
  if (letter === 'z') {
    const nameAt = zoneName(timeZone, width > 3 ? 'long' : 'short');
    return (_, time) => nameAt(time);
  }
  const read = NUMBERS[letter];
  if (read && 'yY'.includes(letter) && width === 2) return (clock) => pad(read(clock) % 100, 2);
  return read && ((clock) => pad(read(clock), width));
}

/**
 * Compiles a pattern of Java's `SimpleDateFormat`, with English names and US weeks.
 *
 * @param timeZone An IANA name, or an offset such as `GMT+10`. Default: the local zone.
 * @throws If the zone is unknown or the pattern is malformed. The message names the position.
 */
export function compileDateFormat(pattern: string, timeZone?: string): (time: number) => string {
  const offsetAt = zoneOffset(timeZone);
  const fields = Array.from(
    pattern.matchAll(TOKEN),
    ({ 0: token, 1: letter, 2: quoted, 3: closed, index }) => {
      if (closed === '') throw new PatternError('unclosed quote', pattern, index);
      const text = (quoted ?? token).replaceAll("''", "'");
      const field = letter ? compileField(letter, token.length, timeZone) : () => text;
      if (!field) throw new PatternError(`unknown date field "${token}"`, pattern, index);
      return field;
    },
  );

  // Records come in bursts, many to the millisecond.
  let lastTime: number;
  let text: string;
  return (time) => {
    if (time !== lastTime) {
      const clock = new Date(time + offsetAt(time));
      text = fields.map((field) => field(clock, time)).join('');
      lastTime = time;
    }
    return text;
  };
}
