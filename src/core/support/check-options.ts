/** Says whether an option's value is acceptable. It may throw a better message instead. */
export type Check = (value: never) => unknown;

export const isString = (value: unknown): value is string => typeof value === 'string';
export const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
export const isFunction = (value: unknown): value is (...args: unknown[]) => unknown =>
  typeof value === 'function';
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && !!value && !Array.isArray(value);
export const isPositive = (value: unknown): boolean => typeof value === 'number' && value > 0;
/** A timer that is set for longer fires at once. */
export const isDelay = (ms: number): boolean => isPositive(ms) && ms < 2 ** 31;

export const isOneOf =
  (...choices: readonly unknown[]) =>
  (value: unknown): boolean =>
    choices.includes(value);

export const isListOf =
  (check: Check) =>
  (value: unknown): boolean =>
    Array.isArray(value) && (value as never[]).every(check);

export const isTableOf =
  (check: Check) =>
  (value: unknown): boolean =>
    isObject(value) && isListOf(check)(Object.values(value));

/**
 * Throws a message that names the first unknown or invalid option. Values are left out of it,
 * because they may be secrets. An option that is `undefined` counts as not given.
 */
export function checkOptions<Options extends object>(
  options: Options,
  checks: Record<keyof Options, Check>,
  required?: keyof Options,
): void {
  if (!isObject(options)) throw new TypeError('stowlog: invalid options');
  for (const name of Object.keys({ ...checks, ...options }) as (keyof Options & string)[]) {
    /** @inline */
    const check = checks[name] as Check | undefined;
    /** @inline */
    const value = options[name];
    if ((value !== undefined || name === required) && !check?.(value as never)) {
      throw new TypeError(`stowlog: ${check ? 'invalid' : 'unknown'} option "${name}"`);
    }
  }
}
