import type { Layout, LogRecord } from '../logger/types.js';
import { checkOptions, isFunction } from '../support/check-options.js';
import { MINUTE_MS } from '../support/time-units.js';
import { formatValue } from '../values/format-value.js';
import { escapeText } from './escape-text.js';
import { errorHeading, errorLines, joinLines, type RenderError } from './render-error.js';

/** What `simpleLayout` takes. */
export interface SimpleLayoutOptions {
  /** Prints errors your own way. Its lines are escaped, and those after the first are indented. */
  renderError?: RenderError;
}

const MARKERS = { message: '   ', object: '---', exception: '***', entry: '>>>', exit: '<<<' };

/** The logger's name without its package, unless it asked for its long name. */
export const displayName = ({ logger, longName }: LogRecord): string =>
  longName ? logger : logger.slice(logger.lastIndexOf('.') + 1);

/** `Thu 2006/02/09 08:38:11.269`, in the local zone. */
function formatTime(time: number): string {
  const date = new Date(time);
  const local = new Date(time - date.getTimezoneOffset() * MINUTE_MS).toISOString();
  return `${date.toDateString().slice(0, 4)}${local.slice(0, 23).replace('T', ' ').replaceAll('-', '/')}`;
}

function formatHead(record: LogRecord): string {
  const { time, kind, thread, instance } = record;
  const name = displayName(record) + (instance === undefined ? '' : `[${instance}]`);
  return escapeText(`${formatTime(time)}|${MARKERS[kind]}|${thread}|${name}|`);
}

/**
 * Simple Log's line: `Thu 2006/02/09 08:38:11.269|---|main|Cart[c7]|bytes|0x[06, 9A]`.
 * Control characters are escaped and an error's lines are indented, so no input can forge a line.
 */
export function simpleLayout(options: SimpleLayoutOptions = {}): Layout {
  checkOptions(options, { renderError: isFunction });
  const { renderError } = options;
  // The start of a line costs more than the rest, and records come in bursts from one logger.
  let last: LogRecord | undefined;
  let head: string;

  return (record) => {
    const { time, kind, thread, logger, instance, longName, value, error, fields } = record;
    let { message } = record;
    if (
      time !== last?.time ||
      kind !== last.kind ||
      thread !== last.thread ||
      logger !== last.logger ||
      instance !== last.instance ||
      longName !== last.longName
    ) {
      head = formatHead(record);
    }
    last = record;

    const details = error && (renderError?.(error).split('\n') ?? errorLines(error));
    if (details && message === errorHeading(error)) message = details.shift() as string;

    let text = message;
    if (kind === 'object') text += `|${formatValue(value)}`;
    if (fields) text += `|${formatValue(fields)}`;
    return head + (details ? joinLines([text, ...details]) : escapeText(text));
  };
}
