import type { Json } from '../core/logger/types.js';

type Members = Readonly<Record<string, Json | undefined>>;

/** OTLP's `AnyValue`. Its JSON writes 64-bit integers as text, and null as no value at all. */
function anyValue(value: Json): object {
  if (value === null) return {};
  if (typeof value === 'boolean') return { boolValue: value };
  if (Number.isSafeInteger(value)) return { intValue: `${value}` };
  if (Number.isFinite(value)) return { doubleValue: value };
  if (typeof value !== 'object') return { stringValue: `${value}` };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return { kvlistValue: { values: keyValues(value as Members) } };
}

/** OTLP's list of `KeyValue`, without the members that are `undefined`. */
export function keyValues(members: Members, rename = (key: string) => key): object[] {
  const list: object[] = [];
  for (const [key, value] of Object.entries(members)) {
    if (value !== undefined) list.push({ key: rename(key), value: anyValue(value) });
  }
  return list;
}
