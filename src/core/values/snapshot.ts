import type { Fields, Json } from '../logger/types.js';
import { isFunction, isObject, isString } from '../support/check-options.js';
import { arrayToJson } from '../support/stringify.js';
import { type Budget, clip, leftOut, MAX_ITEMS, MAX_STRING, newBudget } from './budget.js';
import { describe, isError, isPlainObject, type Unknown } from './describe.js';
import { formatValue } from './format-value.js';

const MAX_DEPTH = 8;
const MAX_STACK = 16_384;
/** What a value costs beside its text. It covers the longest number or marker, with its punctuation. */
const VALUE_COST = 24;
/** Ahead of an error's own properties, so that a large one cannot crowd them out. */
const ERROR_KEYS = ['name', 'message', 'stack', 'cause', 'errors'];

type Collection = Iterable<unknown> & { length?: number; size?: number };

const isFull = (count: number, budget: Budget) => count >= MAX_ITEMS || budget.room < 0;

function copyProperties(source: Unknown, keys: string[], budget: Budget, keepAnyway = 0): Fields {
  let copy: Record<string, Json> = {};
  let count = 0;
  for (const key of keys) {
    if (isFull(count, budget) && count >= keepAnyway) return { ...copy, '…': leftOut(keys.length - count) };
    const name = clip(key, budget);
    const member = snapshot(source, budget, key);
    // Assigning to `__proto__` would set the prototype.
    if (name === '__proto__') copy = { ...copy, [name]: member };
    else copy[name] = member;
    count++;
  }
  return copy;
}

function copyItems(
  source: Collection,
  budget: Budget,
  copyItem: (item: unknown, index: number) => Json,
): Json[] {
  const copy: Json[] = [];
  for (const item of source) {
    if (isFull(copy.length, budget))
      return [...copy, leftOut(((source.length ?? source.size) as number) - copy.length)];
    copy.push(copyItem(item, copy.length));
  }
  return copy;
}

/** Copies a Map, or what iterates like one: Headers, FormData, URLSearchParams. */
function copyEntries(source: Collection, budget: Budget): Fields {
  const copy = new Map<string, Json>();
  const marker = copyItems(source, budget, (entry, index) => {
    const name = formatValue(snapshot(entry, budget, 0));
    // Different keys can have the same text.
    copy.set(copy.has(name) ? `${name}#${index + 1}` : name, snapshot(entry, budget, 1));
    return null;
  }).pop();
  return Object.fromEntries(marker ? copy.set('…', marker) : copy);
}

function copyObject(value: Unknown, budget: Budget): Json {
  const isPlain = isPlainObject(value);
  if (!isPlain && isError(value)) {
    const keys = ERROR_KEYS.filter((key) => key in value);
    for (const key of Object.keys(value)) if (!ERROR_KEYS.includes(key)) keys.push(key);
    // Its name and message stay even in a full record.
    return copyProperties(value, keys, budget, 2);
  }
  const text = !isPlain && describe(value);
  if (text) return clip(text, budget);
  if (isFunction(value.toJSON) && value.toJSON !== arrayToJson()) return snapshot(value.toJSON(), budget);
  // An iterator has `next`, and reading it would use it up.
  if (!isPlain && value.forEach && !isFunction(value.next) && Symbol.iterator in value) {
    return value.get
      ? copyEntries(value as Collection, budget)
      : copyItems(value as Collection, budget, (item) => snapshot(item, budget));
  }
  return copyProperties(value, Object.keys(value), budget);
}

/**
 * Copies any value, or its property `key`, into bounded plain data. It never throws: a cycle, a part that
 * cannot be read and a part beyond a limit each become a marker.
 */
export function snapshot(source: unknown, budget: Budget, key?: string | number): Json {
  const { parents } = budget;
  budget.room -= VALUE_COST;
  try {
    const value = key === undefined ? source : (source as Unknown)[key];
    if (isString(value)) return clip(value, budget, key === 'stack' ? MAX_STACK : MAX_STRING);
    if (value === null || typeof value === 'boolean' || Number.isFinite(value)) return value as Json;
    if (isFunction(value)) return clip(`[Function ${value.name || 'anonymous'}]`, budget);
    if (typeof value !== 'object')
      return clip(String(value) + (typeof value === 'bigint' ? 'n' : ''), budget);
    if (parents.includes(value)) return '[Circular]';
    if (parents.length >= MAX_DEPTH) return '[Too deep]';
    budget.parents = parents.length ? [...parents, value] : [value];
    return copyObject(value as Unknown, budget);
  } catch {
    return '[Unreadable]';
  } finally {
    budget.parents = parents;
  }
}

/** Like `snapshot`, but always named values. Fields that last get a quarter of a record. */
export function snapshotFields(source: unknown, budget = newBudget(16_384)): Fields {
  const value = snapshot(source, budget);
  return isObject(value) ? (value as Fields) : { value: clip(formatValue(value), newBudget()) };
}
