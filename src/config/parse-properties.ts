/** One `key=value` of a file. */
export interface Entry {
  key: string;
  value: string;
  /** Where the entry starts, from 1. */
  line: number;
  file?: string;
  /** Holds a `\u` without four hex digits, for which Java would refuse the whole file. */
  isMalformed: boolean;
}

// Java's blanks, and the no-break space that comes with text pasted from a web page.
const INDENT = /^[ \t\f\u00a0]+/;
const KEY_AND_VALUE = /^((?:\\.|[^\\=: \t\f\u00a0])*)[ \t\f\u00a0]*[=:]?[ \t\f\u00a0]*(.*)$/s;
const ESCAPE = /\\(?:u([\dA-Fa-f]{4})|(.))/gs;
const CONTROLS: Record<string, string> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** An odd number of backslashes ends in one that is not itself escaped. */
function continues(line: string): boolean {
  let count = 0;
  while (line[line.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function splitEntry(text: string): Omit<Entry, 'line'> {
  let isMalformed = false;
  const resolve = (_: string, hex: string | undefined, character: string) => {
    isMalformed ||= character === 'u';
    return hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (CONTROLS[character] ?? character);
  };
  const [, key = '', value = ''] = KEY_AND_VALUE.exec(text) ?? [];
  return { key: key.replace(ESCAPE, resolve), value: value.replace(ESCAPE, resolve), isMalformed };
}

/** Reads the syntax of `java.util.Properties`. Entries come in the order of the file, repeated keys too. */
export function parseProperties(text: string, file?: string): Entry[] {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(INDENT, ''));
  const entries: Entry[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let part = lines[index] as string;
    // A lone backslash continues nothing, so the next line may still be a comment.
    if (/^([#!]|\\?$)/.test(part)) continue;
    let joined = '';
    while (continues(part)) {
      joined += part.slice(0, -1);
      part = lines[++index] ?? '';
    }
    entries.push({ ...splitEntry(joined + part), line, file });
  }
  return entries;
}
