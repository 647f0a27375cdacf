import type { Json } from '../logger/types.js';
import { isString } from '../support/check-options.js';
import { escapeText } from '../text/escape-text.js';
import { errorLines } from '../text/render-error.js';
import { isErrorData } from '../values/inspect.js';
import { isBytesOrCount, quote } from './line.js';

/** The parameters of ANSI's "select graphic rendition". */
export const enum Ink {
  Faint = 2,
  Red = 31,
  Green = 32,
  Yellow = 33,
  /** The bright one, because the other is hard to read on black. */
  Blue = 94,
  Magenta = 35,
  Cyan = 36,
}

export type Paint = (ink: Ink, text: string) => string;

export const coloured: Paint = (ink, text) => text && `\x1b[${ink}m${text}\x1b[0m`;
export const plain: Paint = (_, text) => text;

/** A value that would be wider takes a line for each member. */
const MAX_WIDTH = 72;

/** The app's own frames stand out from those of libraries and the runtime. */
export function paintError(error: Json, paint: Paint): string[] {
  return errorLines(error).map((text, index) => {
    const line = escapeText(text);
    if (!index || /^(Caused by|Includes): /.test(line)) return paint(Ink.Red, line);
    return `  ${/node_modules|node:/.test(line) ? paint(Ink.Faint, line) : line}`;
  });
}

function paintLeaf(value: Json | undefined, paint: Paint): string {
  if (!isString(value)) return paint(Ink.Yellow, `${value}`);
  return isBytesOrCount(value) ? paint(Ink.Magenta, value) : paint(Ink.Green, quote(value));
}

/** The lines of a value, written as code is. */
export function paintValue(value: Json | undefined, paint: Paint): string[] {
  if (!value || typeof value !== 'object') return [paintLeaf(value, paint)];
  if (isErrorData(value) && isString(value.stack)) return paintError(value, paint);

  const isList = Array.isArray(value);
  const members = Object.entries(value).map(([key, member]) => {
    const [first, ...rest] = paintValue(member, paint);
    const name = /^[\p{L}_$][\p{L}\d_$]*$/u.test(key) ? key : quote(key);
    return [isList ? `${first}` : `${paint(Ink.Faint, `${name}:`)} ${first}`, ...rest];
  });
  const [open, close] = isList ? '[]' : '{}';
  const flat = members.flat();
  const inline = flat.join(', ');
  // biome-ignore lint/suspicious/noControlCharactersInRegex: colours take no room.
  if (flat.length === members.length && inline.replace(/\x1b\[\d+m/g, '').length <= MAX_WIDTH)
    return [isList || !inline ? `${open}${inline}${close}` : `{ ${inline} }`];
  return [`${open}`, ...flat.map((line) => `  ${line}`), `${close}`];
}
