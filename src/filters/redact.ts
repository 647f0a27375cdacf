import type { Fields, Json, LogRecord, Processor } from '../core/logger/types.js';
import { checkOptions, isListOf, isObject, isString } from '../core/support/check-options.js';
import { MASK, maskCredentials, maskLabelled, maskPatterns } from './mask-text.js';

/** What `redact` takes. Both add to the defaults. */
export interface RedactOptions {
  /** More keys whose values are masked. Each matches a whole key, in any case and with any separators. */
  keys?: readonly string[];
  /** More secrets to find inside strings. Every match is masked, with or without the `g` flag. */
  patterns?: readonly RegExp[];
}

/** Any key that contains one of the usual words, but not the name of an error such as `TokenExpiredError`. */
const SECRET_KEY =
  /^(?!.*(error|exception)$).*(passw|passphrase|token|secret|authori[sz]ation|cookie|credential|(api|private)key)/;

/** A key that a form repeats is numbered in the record, as in `ssn#2`. */
const normalise = (key: string): string => key.toLowerCase().replace(/[\s._-]|#\d+$/g, '');

/**
 * Masks the values of secret keys at any depth, and bearer tokens, JWTs and URL credentials inside strings.
 * It covers message, value, fields, context and errors. Put it after the processors that add data.
 */
export function redact(options: RedactOptions = {}): Processor {
  checkOptions(options, {
    keys: isListOf(isString),
    patterns: isListOf((pattern?: RegExp) => pattern?.exec),
  });
  const keys = options.keys?.map(normalise);
  const patterns = options.patterns?.map((pattern) =>
    RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`),
  );
  // The remote appender groups records by the identity of their context.
  const contexts = new WeakMap<Fields, Json>();

  const isSecret = (key: string): boolean =>
    SECRET_KEY.test(normalise(key)) || !!keys?.includes(normalise(key));

  function mask(value: Json): Json {
    if (isString(value)) {
      const text = maskLabelled(maskCredentials(value), isSecret);
      return patterns ? maskPatterns(text, patterns) : text;
    }
    if (Array.isArray(value)) return value.map(mask);
    if (!isObject(value)) return value;
    return Object.fromEntries(
      Object.entries(value as Fields).map(([key, member]) => [
        mask(key),
        isSecret(key) ? MASK : mask(member),
      ]),
    );
  }

  return (record) => {
    const { kind, message, context } = record;
    const masked = { ...record } as Record<string, unknown>;
    for (const part of ['message', 'value', 'error', 'fields'] as const) {
      if (record[part]) masked[part] = mask(record[part] as Json);
    }
    if (kind === 'object' && isSecret(message)) masked.value = MASK;
    if (context) {
      if (!contexts.has(context)) contexts.set(context, mask(context));
      masked.context = contexts.get(context);
    }
    return masked as unknown as LogRecord;
  };
}
