import { sep } from 'node:path';
import { now } from '../../core/support/clock.js';
import { DAY_MS } from '../../core/support/time-units.js';
import { compileDateFormat } from '../../layouts/date-format.js';

/** What the placeholders of a name stand for. */
export interface NameValues {
  /** `%d` */
  start: number;
  /** `%D` */
  now?: number;
  /** `%f` */
  file?: string;
  /** `%i`, `%h` or `%b` */
  index?: number;
}

/** A name with placeholders, or a piece of one. */
export interface NamePattern {
  format(values: NameValues): string;
  /** A regular expression for every text that `format` can give. Only an index is captured. */
  shape: string;
  /** The letters of its placeholders. */
  letters: string;
}

const DATE_TOKEN = /([A-Za-z])\1*|'(?:[^']|'')*'|[^A-Za-z']+/g;
const MOST_DIGITS: Record<string, number> = { y: 4, Y: 4, D: 3, S: 3 };
/** Steps of this length pass through every month, weekday, half of the day and season. */
const SAMPLE_STEP_MS = 15.5 * DAY_MS;
const SAMPLES = 25;

const literalShape = (text: string): string =>
  text.replaceAll(sep, '/').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Files that fit a shape get deleted, so it allows the real names of months and days, not any word. */
function dateShape(pattern: string, timeZone?: string): string {
  return pattern.replace(DATE_TOKEN, (token, letter?: string) => {
    const format = compileDateFormat(token, timeZone);
    const texts = Array.from({ length: SAMPLES }, (_, step) => format(now() - step * SAMPLE_STEP_MS));
    if (!letter) return literalShape(format(0));
    if (/\D/.test(format(0))) return `(?:${[...new Set(texts)].map(literalShape).join('|')})`;
    const most = /^yy$/i.test(token) ? 2 : Math.max(token.length, MOST_DIGITS[letter] ?? 2);
    return `\\d{${token.length},${most}}`;
  });
}

const literal = (text: string): NamePattern => ({
  format: () => text,
  shape: literalShape(text),
  letters: '',
});

function date(token: string, timeZone?: string): NamePattern {
  const letter = token[1] as string;
  const pattern = token.slice(3, -1);
  const format = compileDateFormat(pattern, timeZone);
  return {
    format: ({ start, now = start }) => format(letter === 'd' ? start : now),
    shape: dateShape(pattern, timeZone),
    letters: letter,
  };
}

const decimal = (letters: string): NamePattern => ({
  format: ({ index }) => `${index}`,
  shape: '([1-9]\\d{0,14})',
  letters,
});

const hex = (): NamePattern => ({
  format: ({ index = 0 }) => index.toString(16).toUpperCase().padStart(8, '0'),
  shape: '([\\dA-F]{8,12})',
  letters: 'h',
});

const concat = (pieces: NamePattern[]): NamePattern => ({
  format: (values) => pieces.map((piece) => piece.format(values)).join(''),
  shape: pieces.map((piece) => piece.shape).join(''),
  letters: pieces.map((piece) => piece.letters).join(''),
});

/** Compiles the active file's path. Its `shape` is that of the last segment. */
export function compilePath(path: string, timeZone?: string): NamePattern {
  const pieces = path.split(/(%%|%d\{[^}]*\}?)/).map((token, position) => {
    if (position % 2 === 0) return literal(token);
    if (token === '%%') return literal('%');
    if (/^%d\{.+\}$/.test(token)) return date(token, timeZone);
    throw new TypeError(`stowlog: malformed "${token}" in option "path"`);
  });
  const whole = concat(pieces);
  return { ...whole, shape: whole.shape.slice(whole.shape.lastIndexOf('/') + 1) };
}

/** Compiles the name of rolled files. */
export function compileRolledName(name: string, path: NamePattern, timeZone?: string): NamePattern {
  const pieces = name.split(/(%[dD]\{[^}]+\}|%.?)/).map((token, position): NamePattern => {
    if (position % 2 === 0) return literal(token);
    if (token === '%%') return literal('%');
    if (token === '%f') return { ...path, format: ({ file = '' }) => file };
    if (token === '%i' || token === '%b') return decimal(token.slice(1));
    if (token === '%h') return hex();
    if (token.length > 2) return date(token, timeZone);
    throw new TypeError(`stowlog: malformed "${token}" in option "name"`);
  });
  const whole = concat(pieces);
  if (whole.shape.includes('/')) {
    throw new TypeError(
      'stowlog: a rolled file\'s "name" or "datePattern" cannot hold a folder: use "directory"',
    );
  }
  if (/[ihb].*[ihb]/.test(whole.letters)) {
    throw new TypeError('stowlog: option "name" can hold only one of %i, %h and %b');
  }
  return whole;
}
