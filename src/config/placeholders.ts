import { hasOwn } from '../core/support/has-own.js';

/** Values for `${name}` placeholders. */
export type Variables = Readonly<Record<string, string | number | boolean | undefined>>;

/** `${name}` or `${name:-default}`. `${0}` is none: in a format it is a dollar sign and an argument. */
const PLACEHOLDER = /\$\{(?!\d+[,}])([^{}]*?)(?::-([^{}]*))?\}/g;

/** Ends a loop of placeholders, and a few lines that would expand to gigabytes. */
const MAX_SUBSTITUTIONS = 200;

export const placeholderNames = (text: string): string[] =>
  Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => name);

/**
 * Fills placeholders from `variables`, whose text is taken as it is, or else from the file, whose text may hold
 * more of them. As in Log4j, one that has no value is left empty.
 *
 * @throws If placeholders refer to each other without end.
 */
export function expand(text: string, variables: Variables, fromFile: (name: string) => string | undefined) {
  const missing: string[] = [];
  let count = 0;
  const fill = (template: string): string =>
    template.replace(PLACEHOLDER, (_, name: string, fallback?: string) => {
      if (++count > MAX_SUBSTITUTIONS) throw new Error('its placeholders refer to each other without end');
      const given = hasOwn(variables, name) ? variables[name] : undefined;
      const own = fromFile(name);
      const value = given === undefined ? own && fill(own) : `${given}`;
      if (value === undefined && fallback === undefined) missing.push(name);
      return value || (fallback ?? '');
    });
  return { value: fill(text), missing };
}
