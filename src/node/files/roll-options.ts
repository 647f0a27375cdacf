import type { RollOptions, RollUnit } from '../../config/roll-options.js';
import { checkOptions, isFunction, isOneOf, isString } from '../../core/support/check-options.js';
import { zoneOffset } from '../../layouts/time-zone.js';

/** The date in the default name of a rolled file. */
export const UNIT_DATES: Record<RollUnit, string> = {
  month: 'yyyy-MM',
  week: 'yyyy-MM-dd',
  day: 'yyyy-MM-dd',
  'half-day': 'yyyy-MM-dd-HH',
  hour: 'yyyy-MM-dd-HH',
  minute: 'yyyy-MM-dd-HH-mm',
};

const MAX_MINUTES = 366 * 24 * 60;

export const isPath = (value: unknown): boolean => isString(value) && /^[^\0]+$/.test(value);

/** Bytes, or `NaN` for text that is no size. */
export function parseSize(size: number | string): number {
  if (!isString(size)) return size;
  const [, amount, prefix = ''] = /^(\d+(?:\.\d+)?) ?([KMGT]?)B?$/.exec(size.toUpperCase()) ?? [];
  return Number(amount) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(prefix);
}

export function checkRollOptions(options: RollOptions): void {
  checkOptions(options, {
    size: (size: number | string) => (isString(size) || typeof size === 'number') && parseSize(size) >= 1,
    every: (every: number) =>
      Number.isInteger(every)
        ? every > 0 && every <= MAX_MINUTES
        : isOneOf(...Object.keys(UNIT_DATES))(every),
    at: (at) => isString(at) && /^([01]?\d|2[0-3]):[0-5]\d$/.test(at),
    datePattern: isPath,
    when: isFunction,
    timeZone: (zone) => isString(zone) && zoneOffset(zone),
    directory: isPath,
    name: isPath,
    keep: (keep: number) => Number.isInteger(keep) && keep >= 0,
  });
  const [schedule, rival] = (['every', 'at', 'datePattern'] as const).filter((name) => options[name]);
  if (rival) throw new TypeError(`stowlog: options "${schedule}" and "${rival}" exclude each other`);
  if (!(schedule || options.size || options.when)) {
    throw new TypeError('stowlog: option "roll" needs "size", "every", "at", "datePattern" or "when"');
  }
}
