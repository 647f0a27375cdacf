import type { Entry } from './settings/setting.js';

/** One `key=value` of a file. Its line is the one where it starts. */
interface Property extends Entry {
  value: string;
  /** Holds a `\u` without four hex digits, for which Java would refuse the whole file. */
  isMalformed: boolean;
  /** A line of it ends in a backslash, and the next does not look like the rest of a value. */
  runsOn: boolean;
}

// Java's blanks, and the no-break space that comes with text pasted from a web page.
const INDENT = /^[ \t\f\u00a0]+/;
const KEY_AND_VALUE = /^((?:\\.|[^\\=: \t\f\u00a0])*)[ \t\f\u00a0]*[=:]?[ \t\f\u00a0]*(.*)$/s;
const ESCAPE = /\\(?:u([\dA-Fa-f]{4})|(.))/gs;
export const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };
/** What `Properties.store` escapes. A backslash before anything else was not written by Java. */
const ESCAPED_ON_PURPOSE = /[\\:=#! u]/;
/** A line that is blank, a comment, or a setting of its own. */
const STANDS_ALONE = /^\s*($|#|(log4j|simplelog)\.)|^[\w.$#-]+\s*=/;

/** An odd number of backslashes ends in one that is not itself escaped. */
function continues(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function splitProperty(text: string) {
  let isMalformed = false;
  let hasLostBackslash = false;
  const resolve = (_: string, hex: string | undefined, character = '\\') => {
    isMalformed ||= character === 'u';
    hasLostBackslash ||= !ESCAPED_ON_PURPOSE.test(character);
    return hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (CONTROLS[character] ?? character);
  };
  const [, key = '', value = ''] = KEY_AND_VALUE.exec(text) ?? [];
  return {
    key: key.replace(ESCAPE, resolve),
    value: value.replace(ESCAPE, resolve),
    isMalformed,
    hasLostBackslash,
  };
}

/** Reads the syntax of `java.util.Properties`. Entries come in the order of the file, repeated keys too. */
export function parseProperties(text: string, file?: string): Property[] {
  const lines = text.split(/\r\n?|\n/);
  const properties: Property[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let part = (lines[index] as string).replace(INDENT, '');
    // A lone backslash continues nothing, so the next line may still be a comment.
    if (/^([#!]|\\?$)/.test(part)) continue;
    let joined = '';
    let runsOn = false;
    while (continues(part)) {
      const next = lines[++index] ?? '';
      runsOn ||= STANDS_ALONE.test(next);
      joined += part.slice(0, -1);
      part = next.replace(INDENT, '');
    }
    properties.push({ ...splitProperty(joined + part), runsOn, line, file });
  }
  return properties;
}
