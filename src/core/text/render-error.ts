import type { ErrorData, Json } from '../logger/types.js';
import { isObject, isString } from '../support/check-options.js';
import { formatValue } from '../values/format-value.js';
import { escapeText } from './escape-text.js';

/** Turns an error into text, which may have several lines. */
export type RenderError = (error: ErrorData) => string;

/** "Name: message", as `Error.prototype.toString` has it. */
export const errorHeading = ({ name, message }: ErrorData): string =>
  message ? `${name}: ${message}` : name;

/** The heading, own properties, stack, members and causes of an error, a line each and not indented. */
export function errorLines(error: ErrorData | Json): string[] {
  const { name, message, stack = '', cause, errors, ...own } = (isObject(error) ? error : {}) as ErrorData;
  // A cause can be anything.
  if (!isString(name) || !isString(message)) return [formatValue(error as Json)];
  const heading = errorHeading(error as ErrorData);
  const nested = (label: string, inner: Json) =>
    errorLines(inner).map((line, index) => (index ? line : label + line));
  return [
    heading,
    ...(Object.keys(own).length ? [formatValue(own as Json)] : []),
    // V8 starts a stack with the heading that the error had when it was made. Other engines do not.
    ...formatValue(stack)
      .split('\n')
      .filter(
        (line, index) => !heading.includes(line.slice(0, 200)) && (index || !line.endsWith(`: ${message}`)),
      )
      .map((line) => line.trim()),
    ...[errors ?? []].flat().flatMap((member) => nested('Includes: ', member)),
    ...(cause === undefined ? [] : nested('Caused by: ', cause)),
  ];
}

/** Escapes each line and indents all but the first, so that none can pass for a record. */
export const joinLines = (lines: string[]): string => lines.map(escapeText).join('\n    ');
