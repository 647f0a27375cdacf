import type { RollOptions, RollUnit } from '../../config/roll-options.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../core/support/time-units.js';
import { zoneOffset } from '../../layouts/time-zone.js';

const FIRST_SUNDAY = 3 * DAY_MS;

const UNIT_MINUTES = { week: 7 * 1440, day: 1440, 'half-day': 720, hour: 60, minute: 1 };

/** The letters of a date pattern that change with each unit, finest first. */
const UNIT_LETTERS: [RollUnit, RegExp][] = [
  ['minute', /[msS]/],
  ['hour', /[HhKk]/],
  ['half-day', /a/],
  ['day', /[dDEFu]/],
  ['week', /[wW]/],
  ['month', /[ML]/],
];

/** Epoch milliseconds, from `start` up to but not including `end`. */
export interface Period {
  start: number;
  end: number;
}

/** The boundary that lies `ahead` periods after the last one, on a wall clock that is read as UTC. */
type Calendar = (clock: number, ahead: number) => number;

const months: Calendar = (clock, ahead) =>
  Date.UTC(new Date(clock).getUTCFullYear(), new Date(clock).getUTCMonth() + ahead);

const steps =
  (length: number, origin: number): Calendar =>
  (clock, ahead) =>
    origin + (Math.floor((clock - origin) / length) + ahead) * length;

function finestUnit(datePattern: string): RollUnit {
  const letters = datePattern.replace(/'[^']*'/g, '');
  const [unit] = UNIT_LETTERS.find(([, pattern]) => pattern.test(letters)) ?? [];
  if (!unit) throw new TypeError('stowlog: option "datePattern" needs a field from month down to minute');
  return unit;
}

/** The first moment at which the wall clock reads `clock` or, if it skips that, anything later. */
function firstMoment(clock: number, offsetAt: (time: number) => number): number {
  const offsetBefore = offsetAt(clock - DAY_MS);
  let late = clock - offsetBefore;
  if (offsetAt(late) === offsetBefore) return late;
  let early = clock - offsetAt(late);
  if (offsetAt(early) !== offsetBefore) return early;
  // The clock jumps over this time, somewhere between the two.
  while (late - early > 1) {
    const middle = Math.floor((early + late) / 2);
    if (offsetAt(middle) === offsetBefore) early = middle;
    else late = middle;
  }
  return late;
}

/** Finds the period that a time lies in. Returns nothing if the options do not roll by time. */
export function compilePeriods(options: RollOptions): ((time: number) => Period) | undefined {
  const { at, datePattern, every = at ? 'day' : datePattern && finestUnit(datePattern) } = options;
  if (!every) return;
  const offsetAt = zoneOffset(options.timeZone);
  const [hour = 0, minute = 0] = at?.split(':').map(Number) ?? [];
  const origin = every === 'week' ? FIRST_SUNDAY : hour * HOUR_MS + minute * MINUTE_MS;
  const minutes = typeof every === 'number' ? every : every === 'month' ? Infinity : UNIT_MINUTES[every];
  const boundary = every === 'month' ? months : steps(minutes * MINUTE_MS, origin);

  return (time) => {
    const offset = offsetAt(time);
    const clock = time + offset;
    // Short periods keep their length, so the hour that autumn repeats gets files of its own.
    if (minutes <= 60) return { start: boundary(clock, 0) - offset, end: boundary(clock, 1) - offset };
    const moment = (ahead: number) => firstMoment(boundary(clock, ahead), offsetAt);
    // During that hour the next boundary may have come already, and it must not count twice.
    let passed = 0;
    while (moment(passed + 1) <= time) passed++;
    return { start: moment(passed), end: moment(passed + 1) };
  };
}
