import { hasOwn } from '../../core/support/has-own.js';

/** Values for `${name}` placeholders. */
export type Variables = Readonly<Record<string, string | number | boolean | undefined>>;

/** `${name}` or `${name:-default}`. `${0}` is none: in a format it is a dollar sign and an argument. */
const PLACEHOLDER = /\$\{(?!\d+[,}])([^{}]*?)(?::-([^{}]*))?\}/g;

/** Ends a loop of placeholders, and a few lines that would expand to gigabytes. */
const MAX_SUBSTITUTIONS = 200;

export const placeholderNames = (text: string): string[] =>
  Array.from(text.matchAll(PLACEHOLDER), ([, name = '']) => name);

/**
 * Fills placeholders from `variables`, or else from the file. As in Log4j, a value may hold more of them, and one
 * that has no value is left empty. In a variable it stays as it is, because there it may be plain text.
 *
 * @throws If placeholders refer to each other without end.
 */
export function expand(text: string, variables: Variables, fromFile: (name: string) => string | undefined) {
  const missing: string[] = [];
  let count = 0;
  const fill = (template: string, isVariable: boolean): string =>
    template.replace(PLACEHOLDER, (placeholder, name: string, fallback?: string) => {
      if (++count > MAX_SUBSTITUTIONS) throw new Error('its placeholders refer to each other without end');
      const given = hasOwn(variables, name) ? variables[name] : undefined;
      const value = given === undefined ? fromFile(name) : `${given}`;
      if (value === undefined && fallback === undefined) {
        if (isVariable) return placeholder;
        missing.push(name);
      }
      return fill(value ?? '', given !== undefined) || (fallback ?? '');
    });
  return { value: fill(text, false), missing };
}
