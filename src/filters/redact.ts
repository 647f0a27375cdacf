import type { Fields, Json, LogRecord, Processor } from '../core/logger/types.js';
import { checkOptions, isListOf, isObject, isString } from '../core/support/check-options.js';
import { isCount, MASK, maskPatterns, maskText } from './mask-text.js';

/** What `redact` takes. Both add to the defaults. */
export interface RedactOptions {
  /** More keys whose values are masked. Each matches a whole key, in any case and with any separators. */
  keys?: readonly string[];
  /** More secrets to find inside strings. Every match is masked, with or without the `g` flag. */
  patterns?: readonly RegExp[];
}

/**
 * Any key that contains one of the usual words or ends in a short one, but not the name of an error such as
 * `TokenExpiredError`.
 */
const SECRET_KEY =
  /^(?!.*(error|exception)$).*(pass(w|ph)|token|secret|authori[sz]at|cookie|credential|(api|private)key|(auth|pwd|sig(nature)?)$)/;

/** A key that a form repeats is numbered in the record, as in `ssn#2`. */
const normalise = (key: string): string => key.toLowerCase().replace(/[\s._\]-]|#\d+$/g, '');

/**
 * Masks the values of secret keys at any depth, and credentials, JWTs and URL signatures inside strings.
 * It covers message, value, fields, context and errors. Put it after the processors that add data.
 */
export function redact(options: RedactOptions = {}): Processor {
  checkOptions(options, {
    keys: isListOf(isString),
    patterns: isListOf((pattern?: RegExp) => pattern?.exec),
  });
  // The remote appender groups records by the identity of their context.
  const contexts = new WeakMap<Fields, Json>();

  const isSecret = (key: string) =>
    SECRET_KEY.test(normalise(key)) || options.keys?.map(normalise).includes(normalise(key));

  /** Masks all of a value of which a label is a secret key, and the secrets inside any other. */
  function mask(value: Json, ...labels: unknown[]): Json {
    if (labels.some((label) => isString(label) && isSecret(label) && !isCount(label, value))) return MASK;
    if (isString(value)) {
      /** @inline */
      const text = maskText(value, isSecret);
      return options.patterns ? maskPatterns(text, options.patterns) : text;
    }
    // A list may be a pair, Node's `rawHeaders` or a command line.
    if (Array.isArray(value)) return value.map((item, index) => mask(item, value[index - 1]));
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value as Fields).map(([key, member]) => [
        mask(key),
        /^value$/i.test(key) ? mask(member, key, value.name, value.Name, value.key) : mask(member, key),
      ]),
    );
  }

  return (record) => {
    const masked: Record<string, unknown> = { ...record };
    for (const part of ['message', 'value', 'error', 'fields'] as const) {
      if (part in record) masked[part] = mask(record[part] as Json, part === 'value' && record.message);
    }
    if (record.context) {
      masked.context = contexts.get(record.context) ?? mask(record.context);
      contexts.set(record.context, masked.context as Json);
    }
    return masked as unknown as LogRecord;
  };
}
