import { isString } from '../core/support/check-options.js';

/**
 * Fills in the console's `%s`, `%d` and the like, and drops the styles of `%c`. An object or an error stays an
 * argument of its own, so that the record keeps its structure.
 */
export function fillFormat(args: readonly unknown[]): readonly unknown[] {
  const [format, ...values] = args;
  if (!isString(format) || !values.length) return args;
  const objects: unknown[] = [];
  const text = format.replace(/%[sdifoOc%]/g, (specifier) => {
    if (specifier === '%%') return '%';
    if (!values.length) return specifier;
    const value = values.shift();
    if (specifier === '%c') return '';
    if (Object(value) !== value) return String(value);
    objects.push(value);
    return '';
  });
  return [objects.length ? text.trim() : text, ...objects, ...values];
}
