import type { ErrorData, Layout, LogRecord } from '../logger/types.js';
import { checkOptions, isFunction } from '../support/check-options.js';
import { MINUTE_MS } from '../support/time-units.js';
import { formatValue } from '../values/format-value.js';
import { escapeText } from './escape-text.js';
import { errorHeading, errorLines, joinLines, type RenderError, renderedLines } from './render-error.js';

/** What `simpleLayout` takes. */
export interface SimpleLayoutOptions {
  /** Prints errors your own way. Its lines are escaped, and those after the first are indented. */
  renderError?: RenderError;
}

const MARKERS = { message: '   ', object: '---', exception: '***', entry: '>>>', exit: '<<<' };

/** The logger's name without its package, unless it asked for its long name. */
export const displayName = (record: LogRecord): string =>
  record.longName ? record.logger : record.logger.slice(record.logger.lastIndexOf('.') + 1);

/** `Thu 2006/02/09 08:38:11.269`, in the local zone. */
export function formatTime(time: number): string {
  const date = new Date(time);
  const local = new Date(time - date.getTimezoneOffset() * MINUTE_MS).toJSON();
  return `${date.toDateString().slice(0, 4)}${local.slice(0, 23).replace('T', ' ').replace(/-/g, '/')}`;
}

/**
 * Simple Log's line: `Thu 2006/02/09 08:38:11.269|---|main|Cart[c7]|bytes|0x[06, 9A]`.
 * Control characters are escaped and an error's lines are indented, so no input can forge a line.
 */
export function simpleLayout(options: SimpleLayoutOptions = {}): Layout {
  checkOptions(options, { renderError: isFunction });
  const { renderError } = options;
  return lineLayout((error) => renderedLines(error, renderError));
}

/** `simpleLayout` without its options, which is all that a plain `consoleAppender` carries. */
export function lineLayout(linesOf: (error: ErrorData) => string[] = errorLines): Layout {
  // The time costs more than the rest of a line, and records come in bursts.
  let lastTime: number;
  let stamp: string;

  return (record) => {
    if (record.time !== lastTime) stamp = formatTime(record.time);
    lastTime = record.time;

    const details = record.error ? linesOf(record.error) : [];
    const message =
      record.error && record.message === errorHeading(record.error) ? details.shift() : record.message;

    let text = `${record.thread}|${displayName(record)}${record.instance === undefined ? '' : `[${record.instance}]`}|${message}`;
    if (record.kind === 'object') text += `|${formatValue(record.value)}`;
    if (record.fields) text += `|${formatValue(record.fields)}`;
    return `${stamp}|${MARKERS[record.kind]}|${record.error ? joinLines([text, ...details]) : escapeText(text)}`;
  };
}
