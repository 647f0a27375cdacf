import type { Layout } from '../core/logger/types.js';
import { checkOptions, isBoolean, isFunction, isString } from '../core/support/check-options.js';
import { callSiteFinder } from './call-site.js';
import {
  CONVERSIONS,
  type Converter,
  NEEDS_CALL_SITE,
  type PatternLayoutOptions,
  stackConverter,
  TAKES_ARGUMENT,
} from './conversions.js';
import { PatternError } from './pattern-error.js';
import { zoneOffset } from './time-zone.js';

/** `%-20.30c`: alignment, least width, greatest width, conversion. */
const SPECIFIER = /^%(-?)(\d*)(?:\.(\d+))?(throwable|.?)/s;
const MAX_WIDTH = 10_000;

/** As in Log4j, text that is too long loses its start, and is then not padded. */
function fitted(convert: Converter, alignLeft: boolean, least: number, greatest: number): Converter {
  if (!least && greatest === Infinity) return convert;
  return (record, site) => {
    const text = convert(record, site);
    if (text.length > greatest) return text.slice(text.length - greatest);
    return alignLeft ? text.padEnd(least) : text.padStart(least);
  };
}

/** Compiles the specifier that starts at `start`, and says where it ends. */
function compileSpecifier(pattern: string, start: number, options: PatternLayoutOptions) {
  const [head = '', minus, least, greatest = Infinity, name = ''] =
    SPECIFIER.exec(pattern.slice(start)) ?? [];
  const conversion = CONVERSIONS[name];
  if (!conversion) throw new PatternError(`unknown conversion "${head}"`, pattern, start);
  if (Number(least) > MAX_WIDTH) throw new PatternError(`width above ${MAX_WIDTH}`, pattern, start);

  const brace = start + head.length;
  const hasArgument = pattern[brace] === '{' && TAKES_ARGUMENT.test(name);
  const end = hasArgument ? pattern.indexOf('}', brace) + 1 : brace;
  if (!end) throw new PatternError('unclosed "{"', pattern, brace);
  const argument = pattern.slice(brace + 1, end - 1) || undefined;

  let convert: Converter | undefined;
  try {
    convert = conversion(argument, options);
  } catch (error) {
    // A date format knows only its own part of the pattern.
    if (!(error instanceof PatternError)) throw error;
    throw new PatternError(error.problem, pattern, brace + 1 + error.position);
  }
  if (!convert) throw new PatternError(`invalid argument "${argument}"`, pattern, brace + 1);
  return { name, end, convert: fitted(convert, !!minus, Number(least), Number(greatest)) };
}

function compile(pattern: string, options: PatternLayoutOptions) {
  const converters: Converter[] = [];
  const names: string[] = [];
  for (let position = 0; position < pattern.length; ) {
    // A `%` at the very end is plain text too.
    const [plain] = /^([^%]|%%|%$)+/.exec(pattern.slice(position)) ?? [];
    if (plain) {
      const text = plain.replaceAll('%%', '%');
      converters.push(() => text);
      position += plain.length;
    } else {
      const { name, end, convert } = compileSpecifier(pattern, position, options);
      converters.push(convert);
      names.push(name);
      position = end;
    }
  }
  return { converters, names };
}

const withoutLastBreak = (text: string): string => (text.endsWith('\n') ? text.slice(0, -1) : text);

/**
 * Log4j 1.2's `PatternLayout`, as in `%d %-5p [%t] %c{2} - %m%n`. An error's stack follows the line, unless
 * `%throwable` places it. Appenders end each line themselves, so a last `%n` is left off.
 *
 * @throws SyntaxError naming the position, if the pattern is malformed.
 */
export function patternLayout(pattern: string, options: PatternLayoutOptions = {}): Layout {
  checkOptions({ pattern }, { pattern: isString }, 'pattern');
  checkOptions(options, {
    timeZone: (zone) => isString(zone) && zoneOffset(zone),
    renderError: isFunction,
    escapeLineBreaks: isBoolean,
  });
  const { converters, names } = compile(pattern, options);
  const findCallSite = names.some((name) => NEEDS_CALL_SITE.test(name)) ? callSiteFinder() : undefined;
  const printStack = names.includes('throwable') ? undefined : stackConverter(options);

  return (record) => {
    const site = findCallSite?.(record) ?? {};
    let text = '';
    for (const convert of converters) text += convert(record, site);
    if (record.error && printStack) text = `${withoutLastBreak(text)}\n${printStack(record)}`;
    return withoutLastBreak(text);
  };
}
