import type { Layout, LogRecord } from '../core/logger/types.js';
import { checkOptions, isFunction } from '../core/support/check-options.js';
import { hasOwn } from '../core/support/has-own.js';
import type { RenderError } from '../core/text/render-error.js';
import { renderedText } from '../core/text/render-error.js';
import { flat, objectWriter, toJson } from './to-json.js';

/** What `jsonLayout` takes. */
export interface JsonLayoutOptions {
  /** Makes `error` this function's text instead of an object. */
  renderError?: RenderError;
}

const haveSameHead = (a: LogRecord, b: LogRecord): boolean =>
  a.time === b.time &&
  a.level === b.level &&
  a.kind === b.kind &&
  a.logger === b.logger &&
  a.thread === b.thread;

const headToJson = ({ time, level, kind, logger, thread }: LogRecord): string =>
  flat(
    `{"time":${time},"level":"${level}","kind":"${kind}"`,
    `,"logger":${toJson(logger)},"thread":${toJson(thread)},"message":`,
  );

/**
 * One line of JSON for a record, which `JSON.parse` turns back into that record.
 * Control characters are escaped, so no input can forge a line or drive a terminal.
 */
export function jsonLayout(options: JsonLayoutOptions = {}): Layout {
  checkOptions(options, { renderError: isFunction });
  const { renderError } = options;
  const fieldsToJson = objectWriter(',"fields":');
  const errorToJson = objectWriter(',"error":');
  // Neighbouring records mostly share these parts, and records never change.
  let last: LogRecord | undefined;
  let head: string;
  let context: string;

  return (record) => {
    if (!last || !haveSameHead(record, last)) head = headToJson(record);
    if (!last || record.context !== last.context) {
      context = record.context ? flat(',"context":', toJson(record.context), '}') : '}';
    }
    last = record;

    let line = head + toJson(record.message);
    for (const name in record) {
      switch (name) {
        case 'time':
        case 'level':
        case 'kind':
        case 'logger':
        case 'thread':
        case 'message':
        case 'context':
          break;
        case 'fields':
          if (record.fields) line += fieldsToJson(record.fields);
          break;
        case 'error':
          if (record.error) {
            line += renderError
              ? `,"error":${toJson(renderedText(record.error, renderError))}`
              : errorToJson(record.error);
          }
          break;
        default: {
          // Also what a processor or the receiver has added.
          const value = record[name as keyof LogRecord];
          if (value !== undefined && hasOwn(record, name)) line += `,${toJson(name)}:${toJson(value)}`;
        }
      }
    }
    return line + context;
  };
}
