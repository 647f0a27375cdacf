/** The `toJSON` that Prototype.js and its like put on every array. It returns text, so arrays come out quoted. */
export const arrayToJson = (): unknown => ([] as { toJSON?: unknown }).toJSON;

function keepArrays(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return Array.isArray(this[key]) ? this[key] : value;
}

/** `JSON.stringify` as it is on a clean page. A replacer is slow, so it is used only where it is needed. */
export const stringify = (value: unknown): string =>
  JSON.stringify(value, (arrayToJson() && keepArrays) as typeof keepArrays | undefined);
