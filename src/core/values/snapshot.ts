import type { Fields, Json } from '../logger/types.js';
import { attempt } from '../support/attempt.js';
import { isFunction, isObject, isString } from '../support/check-options.js';
import { type Budget, clip, leftOut, MAX_ITEMS, MAX_STRING, newBudget } from './budget.js';
import { describeBuiltIn, describeNode, formatBytes } from './describe.js';
import { formatValue } from './format-value.js';
import { getterKeys, isError, isPlainObject, ownJson, tagOf, type Unknown } from './inspect.js';

const MAX_DEPTH = 8;
const MAX_STACK = 16_384;
/** What a value costs beside its text. It covers the longest number or marker, with its punctuation. */
const VALUE_COST = 24;
/** Ahead of an error's own properties, so that a large one cannot crowd them out. */
const ERROR_KEYS = ['name', 'message', 'stack', 'cause', 'errors', 'error', 'suppressed', 'type'];

type Collection = Iterable<unknown> & { length?: number; size?: number };

const isFull = (count: number, budget: Budget) => count >= MAX_ITEMS || budget.room < 0;

function copyProperties(source: Unknown, keys: string[], budget: Budget, keepAnyway = 0): Fields {
  let copy: Record<string, Json> = {};
  let count = 0;
  for (const key of keys) {
    if (isFull(count, budget) && count >= keepAnyway) return { ...copy, '…': leftOut(keys.length - count) };
    const name = clip(key, budget);
    /** @inline */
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
  copyItem: (item: unknown, index: number) => Json | undefined,
): Json[] {
  const copy: Json[] = [];
  for (const item of source) {
    if (isFull(copy.length, budget))
      return [...copy, leftOut(((source.length ?? source.size) as number) - copy.length)];
    copy.push(copyItem(item, copy.length) as Json);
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
  }).pop();
  return Object.fromEntries(marker ? copy.set('…', marker) : copy);
}

/** A value that describes itself is believed: `toJSON` first, then a `toString` of its class, then its properties. */
function copyObject(value: Unknown, budget: Budget): Json {
  const tag = !isPlainObject(value) && tagOf(value);
  if (tag) {
    if (/^(Uint8Array|DataView)|Buffer$/.test(tag)) return clip(formatBytes(value as never), budget);
    if (value.nodeType && value.nodeName) return clip(describeNode(value), budget);
    if (value.globalThis) return `[${tag}]`;
  }
  const json = ownJson(value);
  if (
    value === budget.thrown ||
    (tag && (isError(value) || (/.Event$/.test(tag) && !('view' in value || 'key' in value))))
  ) {
    // An error, or an event that is neither input nor storage. Its name and message stay even in a full record.
    // Where it has a `toJSON`, that stands in for its properties, which may reach as far as sockets.
    const keys = ERROR_KEYS.filter((key) => key in value);
    if (json === value) keys.push(...getterKeys(value), ...Object.keys(value));
    const copy = copyProperties(value, [...new Set(keys)], budget, 2);
    return { name: tag, ...(json !== value && snapshotFields(json, budget)), ...copy };
  }
  // An invalid Date gives `null`.
  if (json !== value && (json || tag !== 'Date')) return snapshot(json, budget);
  if (tag) {
    // An iterator has `next`, and reading it would use it up.
    const isCollection = value.forEach && !isFunction(value.next) && Symbol.iterator in value;
    // What can be sorted is a list, whose text is only its items run together.
    const text = !(isCollection && value.sort) && attempt(() => `${value}`);
    if (isString(text) && text !== `[object ${tag}]`) return clip(text, budget);
    if (isCollection)
      return value.get
        ? copyEntries(value as Collection, budget)
        : copyItems(value as Collection, budget, (item) => snapshot(item, budget));
    // An event has one own key. With more, the tag is a class's own, and the keys say more than it does.
    if (tag !== 'Object' && !Object.keys(value)[1]) return clip(describeBuiltIn(value), budget);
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
