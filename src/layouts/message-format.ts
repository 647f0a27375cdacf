import { PatternError } from './pattern-error.js';

/** `{0}`, `{0,date}` or `{0,date,yyyy-MM-dd}`. */
export interface FormatArgument {
  index: number;
  type?: string;
  style?: string;
}

/** An escaped quote, quoted text (which may run to the end), an argument, other text, or a stray brace. */
const TOKEN = /''|'((?:[^']|'')*)'?|\{((?:[^{}']|'[^']*'|\{[^{}]*\})*)\}|[^'{]+|\{/g;
const ARGUMENT = /^(\d+)(?:,\s*(number|date|time|choice)\s*(?:,(.*))?)?$/is;

/**
 * Splits a pattern of Java's `MessageFormat` into its texts and arguments.
 *
 * @throws SyntaxError naming the position, if the pattern is malformed.
 */
export function parseMessageFormat(pattern: string): (string | FormatArgument)[] {
  return Array.from(pattern.matchAll(TOKEN), ({ 0: token, 1: quoted, 2: argument, index: position }) => {
    if (token === '{') throw new PatternError('unclosed "{"', pattern, position);
    if (argument === undefined) return (quoted ?? token).replaceAll("''", "'");
    const [, index, type, style] = ARGUMENT.exec(argument) ?? [];
    if (!index) throw new PatternError(`invalid argument "${token}"`, pattern, position);
    return { index: Number(index), type: type?.toLowerCase(), style };
  });
}
