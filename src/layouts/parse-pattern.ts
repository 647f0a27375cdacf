import {
  CONVERSIONS,
  type Converter,
  LONG_NAMES,
  type PatternLayoutOptions,
  TAKES_ARGUMENT,
} from './conversions.js';
import { PatternError } from './pattern-error.js';
import { zoneOffset } from './time-zone.js';

/** A specifier of a pattern, or the text between two. */
export interface Piece {
  /** The short name of a specifier's conversion. */
  name?: string;
  /** What it has in braces. */
  argument?: string;
  convert: Converter;
  /** Pads or cuts what a converter prints to the specifier's widths. */
  fit?: (convert: Converter) => Converter;
}

/** `%-20.30`: alignment, least width, greatest width. */
const WIDTHS = /^%(-?)(\d*)(?:\.(\d+))?/;
const MAX_WIDTH = 10_000;

/** As in Log4j, text that is too long loses its start, and is then not padded. */
function fitter(alignLeft: boolean, least: number, greatest: number): Piece['fit'] {
  if (!least && greatest === Infinity) return undefined;
  return (convert) => (record, site) => {
    const text = convert(record, site);
    if (text.length > greatest) return text.slice(text.length - greatest);
    return alignLeft ? text.padEnd(least) : text.padStart(least);
  };
}

/** The longest name of a conversion that is written at `position`. */
const nameAt = (pattern: string, position: number): string | undefined =>
  Object.keys({ ...CONVERSIONS, ...LONG_NAMES })
    .filter((name) => pattern.startsWith(name, position))
    .sort((a, b) => b.length - a.length)[0];

/** The zone in a date's second braces. Braces that hold anything else are plain text. */
function zoneAt(pattern: string, brace: number): string | undefined {
  const [, zone] = /^\{([A-Za-z][\w+:/-]*)\}/.exec(pattern.slice(brace)) ?? [];
  if (!zone) return undefined;
  try {
    zoneOffset(zone);
    return zone;
  } catch {
    if (/^GMT|^UTC|\//.test(zone)) throw new PatternError(`unknown time zone "${zone}"`, pattern, brace + 1);
  }
}

/** Compiles the specifier that starts at `start`, and says where it ends. */
function compileSpecifier(pattern: string, start: number, options: PatternLayoutOptions) {
  const [widths = '', minus, least, greatest = Infinity] = WIDTHS.exec(pattern.slice(start)) ?? [];
  const written = nameAt(pattern, start + widths.length) ?? pattern.charAt(start + widths.length);
  const name = LONG_NAMES[written] ?? written;
  const conversion = CONVERSIONS[name];
  if (!conversion) throw new PatternError(`unknown conversion "${widths}${written}"`, pattern, start);
  if (Number(least) > MAX_WIDTH) throw new PatternError(`width above ${MAX_WIDTH}`, pattern, start);

  const brace = start + widths.length + written.length;
  const hasArgument = pattern[brace] === '{' && TAKES_ARGUMENT.test(name);
  const end = hasArgument ? pattern.indexOf('}', brace) + 1 : brace;
  if (!end) throw new PatternError('unclosed "{"', pattern, brace);
  const argument = pattern.slice(brace + 1, end - 1) || undefined;
  const timeZone = name === 'd' ? zoneAt(pattern, end) : undefined;

  let convert: Converter | undefined;
  try {
    convert = conversion(argument, timeZone ? { ...options, timeZone } : options);
  } catch (error) {
    // A date format knows only its own part of the pattern.
    if (!(error instanceof PatternError)) throw error;
    throw new PatternError(error.problem, pattern, brace + 1 + error.position);
  }
  if (!convert) throw new PatternError(`invalid argument "${argument}"`, pattern, brace + 1);
  return {
    piece: { name, argument, convert, fit: fitter(!!minus, Number(least), Number(greatest)) },
    end: timeZone ? end + `{${timeZone}}`.length : end,
  };
}

/** @throws SyntaxError naming the position, if the pattern is malformed. */
export function parsePattern(pattern: string, options: PatternLayoutOptions): Piece[] {
  const pieces: Piece[] = [];
  for (let position = 0; position < pattern.length; ) {
    // A `%` at the very end is plain text too.
    const [plain] = /^([^%]|%%|%$)+/.exec(pattern.slice(position)) ?? [];
    if (plain) {
      const text = plain.replaceAll('%%', '%');
      pieces.push({ convert: () => text });
      position += plain.length;
    } else {
      const { piece, end } = compileSpecifier(pattern, position, options);
      pieces.push(piece);
      position = end;
    }
  }
  return pieces;
}
