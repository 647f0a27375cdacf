import { attempt } from '../core/support/attempt.js';
import { isString } from '../core/support/check-options.js';
import { errorHeading } from '../core/text/render-error.js';
import { newBudget } from '../core/values/budget.js';
import { formatValue } from '../core/values/format-value.js';
import { isError, isErrorData, isPlainObject } from '../core/values/inspect.js';
import { snapshot } from '../core/values/snapshot.js';

/**
 * Turns a console call's arguments into those of a log call. Each value of a `%s`, `%o` or the like goes into its
 * place in the text, and the styles of `%c` are dropped. Of the rest, an object whose keys would overwrite an
 * earlier one's fields becomes text too.
 */
export function fillFormat(args: readonly unknown[]): unknown[] {
  const budget = newBudget();
  const rest = [...args];
  const errors: unknown[] = [];

  function toText(value: unknown, isFirst?: boolean): string {
    const copy = snapshot(value, budget);
    if (!isErrorData(copy) || !attempt(() => isError(value))) return formatValue(copy);
    // It becomes the record's `error`, so a text that starts with it, as React's do, need not repeat it.
    errors.push(value);
    return isFirst ? '' : errorHeading(copy);
  }

  if (isString(rest[0]) && rest.length > 1) {
    rest[0] = rest[0].replace(/%[sdifoOjc%]/g, (specifier, index) => {
      if (specifier === '%%') return '%';
      if (rest.length < 2) return specifier;
      const [value] = rest.splice(1, 1);
      return specifier === '%c' ? '' : toText(value, !index);
    });
    if (errors.length) rest[0] = (rest[0] as string).trim();
  }

  const taken = new Set<string>();
  const placed = rest.map((value) => {
    const keys = attempt(() => isPlainObject(value) && Object.keys(value as object)) || [];
    if (keys.some((key) => taken.has(key))) return toText(value);
    for (const key of keys) taken.add(key);
    return value;
  });
  return [...placed, ...errors];
}
