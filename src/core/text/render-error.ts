import type { ErrorData, Json } from '../logger/types.js';
import { formatValue } from '../values/format-value.js';
import { isErrorData } from '../values/inspect.js';
import { escapeText } from './escape-text.js';

/** Turns an error into text, which may have several lines, or into a list of lines. */
export type RenderError = (error: ErrorData) => string | readonly string[];

/** "Name: message", as `Error.prototype.toString` has it. */
export const errorHeading = (error: ErrorData): string =>
  error.message ? `${error.name}: ${error.message}` : error.name;

/** The heading, own properties, stack, members and causes of an error, a line each and not indented. */
export function errorLines(error: ErrorData | Json): string[] {
  if (!isErrorData(error)) return [formatValue(error)];
  const { name, message, stack = '', cause, errors, ...own } = error;
  /** @inline */
  const heading = errorHeading(error);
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

/** What `renderError` makes of an error, whether it returns text or, as Log4j's renderers do, lines. */
export const renderedText = (error: ErrorData, renderError: RenderError): string =>
  [renderError(error)].flat().join('\n');

/** An error's lines. Layouts indent them, so the tab that Java puts before a frame is left off. */
export const renderedLines = (error: ErrorData, renderError?: RenderError): string[] =>
  renderError ? renderedText(error, renderError).split(/\r?\n\t?/) : errorLines(error);

/** Escapes each line and indents all but the first, so that none can pass for a record. */
export const joinLines = (lines: string[]): string => lines.map(escapeText).join('\n    ');
