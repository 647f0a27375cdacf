import type { Layout, LogRecord } from '../core/logger/types.js';
import { checkOptions, isBoolean, isFunction, isString } from '../core/support/check-options.js';
import { escapeText } from '../core/text/escape-text.js';
import { errorHeading, joinLines, type RenderError, renderedLines } from '../core/text/render-error.js';
import { displayName } from '../core/text/simple-layout.js';
import { formatValue } from '../core/values/format-value.js';
import { compileDateFormat } from './date-format.js';
import { parseMessageFormat } from './message-format.js';

const FORMAT_NAMES = {
  message: 'debug',
  object: 'debugObject',
  exception: 'debugException',
  entry: 'entry',
  exit: 'exit',
} as const;

type FormatName = (typeof FORMAT_NAMES)[keyof typeof FORMAT_NAMES];

/**
 * Simple Log's ten formats. Each that is left out keeps its default. The arguments are `{0}` time, `{1}` thread,
 * `{2}` logger, `{3}` instance, `{4}` level, `{5}` message and, in `debugObject`, `{6}` value.
 */
export type MessageFormats = Partial<Record<FormatName | `${FormatName}.instance`, string>>;

/** What `messageFormatLayout` takes after the formats. */
export interface MessageFormatLayoutOptions {
  /** A `SimpleDateFormat` pattern for `{0}`. Default: `EEE yyyy/MM/dd HH:mm:ss.SSS`. */
  dateFormat?: string;
  /** An IANA name, or an offset such as `GMT+10`. Default: the local zone. */
  timeZone?: string;
  /** With `false`, an error prints as its first line only. Default: `true`. */
  printStackTraces?: boolean;
  /** With `false`, only a record with no message prints its fields. Default: `true`. */
  showFields?: boolean;
  /** Prints errors your own way. Its lines are escaped, and those after the first are indented. */
  renderError?: RenderError;
}

export const DEFAULT_FORMATS: Required<MessageFormats> = {
  debug: '{0}|   |{1}|{2}|{5}',
  debugObject: '{0}|---|{1}|{2}|{5}|{6}',
  debugException: '{0}|***|{1}|{2}|{5}',
  entry: '{0}|>>>|{1}|{2}|{5}',
  exit: '{0}|<<<|{1}|{2}|{5}',
  'debug.instance': '{0}|   |{1}|{2}[{3}]|{5}',
  'debugObject.instance': '{0}|---|{1}|{2}[{3}]|{5}|{6}',
  'debugException.instance': '{0}|***|{1}|{2}[{3}]|{5}',
  'entry.instance': '{0}|>>>|{1}|{2}[{3}]|{5}',
  'exit.instance': '{0}|<<<|{1}|{2}[{3}]|{5}',
};

const levelName = ({ kind, level }: LogRecord): string =>
  kind === 'entry' || kind === 'exit' ? 'Trace' : level.charAt(0).toUpperCase() + level.slice(1);

/** `{5}` and `{6}`. Simple Log has no fields, so they join the last of the two, and a stack follows them. */
function lastArguments(record: LogRecord, options: MessageFormatLayoutOptions): string[] {
  const { kind, value, error, fields } = record;
  const { printStackTraces = true, showFields = true, renderError } = options;
  let { message } = record;
  const details = error ? renderedLines(error, renderError) : [];
  if (!printStackTraces) details.splice(1);
  if (error && message === errorHeading(error)) message = details.shift() as string;

  let text = kind === 'object' ? formatValue(value) : message;
  if (fields && (showFields || !text)) text += `|${formatValue(fields)}`;
  text = printStackTraces ? joinLines([text, ...details]) : escapeText([text, ...details].join('|'));
  return kind === 'object' ? [escapeText(message), text] : [text];
}

/**
 * Simple Log's configurable lines, in Java's `MessageFormat` syntax: `{ debug: '{0} {4} {2}: {5}' }`.
 * With no formats it prints what `simpleLayout` does, and it escapes text in the same way.
 *
 * @throws SyntaxError naming the position, if a format is malformed.
 */
export function messageFormatLayout(
  formats: MessageFormats = {},
  options: MessageFormatLayoutOptions = {},
): Layout {
  const names = Object.keys(DEFAULT_FORMATS) as (keyof MessageFormats)[];
  const forEachName = <Value>(make: (name: keyof MessageFormats) => Value) =>
    Object.fromEntries(names.map((name) => [name, make(name)])) as Record<keyof MessageFormats, Value>;
  checkOptions(
    formats,
    forEachName(() => isString),
  );
  checkOptions(options, {
    dateFormat: isString,
    timeZone: isString,
    printStackTraces: isBoolean,
    showFields: isBoolean,
    renderError: isFunction,
  });
  const formatTime = compileDateFormat(options.dateFormat ?? 'EEE yyyy/MM/dd HH:mm:ss.SSS', options.timeZone);
  const parsed = forEachName((name) => parseMessageFormat(formats[name] ?? DEFAULT_FORMATS[name]));

  return (record) => {
    const { time, kind, thread, instance } = record;
    const values = [
      formatTime(time),
      escapeText(thread),
      escapeText(displayName(record)),
      escapeText(instance ?? 'null'),
      levelName(record),
      ...lastArguments(record, options),
    ];
    let text = '';
    for (const part of parsed[`${FORMAT_NAMES[kind]}${instance === undefined ? '' : '.instance'}`]) {
      text += isString(part) ? part : (values[part.index] ?? `{${part.index}}`);
    }
    return text;
  };
}
