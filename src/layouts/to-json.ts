import type { Json } from '../core/logger/types.js';
import { isString } from '../core/support/check-options.js';
import { hasOwn } from '../core/support/has-own.js';
import { stringify } from '../core/support/stringify.js';
import { escapeText } from '../core/text/escape-text.js';

/** Printable ASCII that needs no escape, and lines of it, such as a stack. */
const PLAIN = /^[ !#-[\]-~]*$/;
const PLAIN_LINES = /^[\n !#-[\]-~]*$/;

/** JSON with no control character in it. */
export function toJson(value: unknown): string {
  // Entering `JSON.stringify` costs more than printing a short string or a number does.
  if (typeof value === 'string') {
    if (PLAIN.test(value)) return `"${value}"`;
    if (PLAIN_LINES.test(value)) return `"${value.replaceAll('\n', '\\n')}"`;
  } else if (typeof value === 'boolean' || Number.isFinite(value)) return `${value}`;
  // JSON leaves some control characters as they are. `escapeText` writes them as JSON's own `\uXXXX`.
  return escapeText(stringify(value) ?? 'null');
}

/** One piece of text. What `+` makes is a tree, which V8 walks anew for each line that uses it. */
export const flat = (...parts: string[]): string => parts.join('');

/** Errors from one place differ in their first line and share their frames, which are most of the work. */
function stackWriter(): (stack: string) => string {
  let lastFrames: string | undefined;
  let ending: string;
  return (stack) => {
    const end = stack.indexOf('\n');
    if (end < 0) return toJson(stack);
    const frames = stack.slice(end);
    if (frames !== lastFrames) ending = toJson(frames).slice(1);
    lastFrames = frames;
    return toJson(stack.slice(0, end)).slice(0, -1) + ending;
  };
}

interface Member {
  name: string;
  /** `{"name":` or `,"name":` */
  label: string;
  value?: Json;
  text: string;
}

/**
 * Makes a `toJson` for objects that resemble the one before, as a logger's bound fields or the errors of an
 * outage do. A member's text is used again for as long as it has the same place, name and value.
 * The result starts with `prefix`.
 */
export function objectWriter(prefix: string): (object: Readonly<Record<string, Json | undefined>>) => string {
  const members: Member[] = [];
  const stackToJson = stackWriter();
  return (object) => {
    let text = '';
    let place = 0;
    for (const name in object) {
      const value = object[name];
      if (value === undefined || !hasOwn(object, name)) continue;
      let member = members[place];
      if (member?.name !== name) {
        const label = flat(place ? ',' : `${prefix}{`, toJson(name), ':');
        member = { name, label, value: undefined, text: '' };
        members[place] = member;
      }
      if (member.value !== value) {
        member.text =
          member.label + (name === 'stack' && isString(value) ? stackToJson(value) : toJson(value));
        member.value = value;
      }
      text += member.text;
      place++;
    }
    return place ? `${text}}` : `${prefix}{}`;
  };
}
