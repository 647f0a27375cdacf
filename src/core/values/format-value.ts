import type { Json } from '../logger/types.js';

/** Prints plain data the Simple Log way: `[One, Two]` and `{sku: A1}`. It escapes nothing. */
export function formatValue(value: Json | undefined): string {
  if (!value || typeof value !== 'object') return `${value}`;
  if (Array.isArray(value)) return `[${value.map(formatValue).join(', ')}]`;
  let members = '';
  for (const name of Object.keys(value)) {
    members += `${members && ', '}${name}: ${formatValue((value as Record<string, Json>)[name])}`;
  }
  return `{${members}}`;
}
