import type { ErrorData } from '../logger/types.js';
import { isObject, isString } from '../support/check-options.js';
import { arrayToJson } from '../support/stringify.js';

/** An object of unknown make. Any read may throw. */
export type Unknown = Record<string, unknown>;

/** Unlike `instanceof`, the tag holds for objects from other realms. */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isError = (value: unknown): boolean =>
  value instanceof Error || /(Error|Exception)$/.test(tagOf(value));

/** Whether a value has the shape of an error in a record, as Angular's `HttpErrorResponse` has. */
export const isErrorData = (value: unknown): value is ErrorData =>
  isObject(value) && isString(value.name) && isString(value.message);

/** The first test only saves V8 a call into its runtime. The second also holds for other realms. */
export const isPlainObject = (value: unknown): boolean =>
  isObject(value) &&
  // biome-ignore lint/suspicious/noProto: see above.
  (value.__proto__ === Object.prototype || !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value));

/** What `toJSON` gives, or the value itself if it has none that works. */
export function ownJson(value: Unknown): unknown {
  try {
    return value.toJSON && value.toJSON !== arrayToJson() ? (value.toJSON as () => unknown)() : value;
  } catch {
    return value;
  }
}

/** The platform keeps an object's data in the getters of its class, beside constants and methods. */
export const getterKeys = (value: Unknown): string[] =>
  Object.keys(Object.getPrototypeOf(value) ?? value).filter((key) =>
    (value.__lookupGetter__ as ((key: string) => unknown) | undefined)?.(key),
  );
