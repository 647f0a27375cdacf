import { isFunction, isObject, isString } from './check-options.js';
import { formatValue } from './format-value.js';
import type { Fields, Json } from './types.js';

const MAX_DEPTH = 8;
export const MAX_ITEMS = 100;
const MAX_BYTES = 1024;
const MAX_STRING = 8192;
const MAX_STACK = 16_384;
/** What a value costs beside its text. It covers the longest number or marker, with its punctuation. */
const VALUE_COST = 24;
/** Lets short texts, such as an error's name, through when the record is already full. */
const MIN_STRING = 64;

/** Characters left in a record. All of its values draw on one budget, which bounds the work too. */
export interface Budget {
  room: number;
}

export const recordBudget = (): Budget => ({ room: 60_000 });

/** An object of unknown make. Any read may throw. */
type Unknown = Record<string, unknown>;

const leftOut = (count: number): string => `…(${count > 0 ? count : 'some'} more)`;

/** Unlike `instanceof`, the tag holds for objects from other realms. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isError = (value: unknown): boolean =>
  value instanceof Error || /(Error|Exception)$/.test(tagOf(value));

export const isPlainObject = (value: unknown): boolean =>
  isObject(value) && !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value);

export function clip(text: string, budget: Budget, limit = MAX_STRING): string {
  const room = Math.max(budget.room, MIN_STRING);
  let kept = text.slice(0, limit);
  // In JSON, a character can take six.
  const cost = (/[^ !#-[\]-~]/.test(kept) ? JSON.stringify(kept) : kept).length;
  if (cost > room) kept = kept.slice(0, (kept.length * room) / cost);
  budget.room -= Math.min(cost, room);
  return kept.length < text.length ? kept + leftOut(text.length - kept.length) : text;
}

function formatBytes(source: ArrayBufferView): string {
  const { byteLength, byteOffset, buffer = source } = source;
  const shown = new Uint8Array(buffer as ArrayBuffer, byteOffset, Math.min(byteLength, MAX_BYTES));
  const pairs = Array.from(shown, (byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  if (byteLength > MAX_BYTES) pairs.push(leftOut(byteLength - MAX_BYTES));
  return `0x${formatValue(pairs)}`;
}

/** A short text for what has no data of its own to show, or too much: `window`, a DOM node. */
function describe(value: Unknown, tag: string): string | undefined {
  if (/^(Uint8Array|DataView)|Buffer$/.test(tag)) return formatBytes(value as unknown as ArrayBufferView);
  if (/^(Date|URL|RegExp|String|Number|Boolean)$/.test(tag))
    return (value as unknown as Date).toJSON?.() ?? `${value}`;
  if (value.nodeType)
    return `<${`${value.nodeName}`.toLowerCase()}${value.id && isString(value.id) ? `#${value.id}` : ''}>`;
  if (value.globalThis) return `[${tag}]`;
  if (!(value.forEach || isError(value) || Object.keys(value)[1])) {
    const { name, type, method, status, url = (value.target as Unknown | null)?.src } = value;
    return `[${[tag, name, type, method, status, url].filter(Boolean).join(' ')}]`;
  }
}

function copyObject(value: Unknown, budget: Budget, parents: unknown[]): Json {
  const isPlain = isPlainObject(value);
  const tag = isPlain ? 'Object' : tagOf(value);
  const text = tag !== 'Object' && describe(value, tag);
  if (text) return clip(text, budget);
  const error = !isPlain && isError(value);
  if (!error && isFunction(value.toJSON)) return snapshot(value.toJSON(), budget, parents);

  // Asking for `forEach` tells a collection from an iterator, which reading would use up.
  const isCollection = !isPlain && value.forEach && Symbol.iterator in value;
  const isMap = isCollection && value.get;
  const names = isCollection ? undefined : Object.keys(value);
  const items = error
    ? [...new Set(['name', 'message', 'stack', 'cause', 'errors', ...(names as string[])])].filter(
        (name) => name in value,
      )
    : (names ?? (value as unknown as unknown[]));
  const list: Json[] | undefined = isCollection && !isMap ? [] : undefined;
  let copy: Record<string, Json> = {};
  let count = 0;

  for (const item of items) {
    // An error keeps its name and message even in a full record.
    if (count === MAX_ITEMS || (budget.room < 0 && !(error && count < 2))) {
      const marker = leftOut((items.length ?? (value.size as number)) - count);
      list?.push(marker);
      copy['…'] = marker;
      break;
    }
    count++;
    if (list) {
      list.push(snapshot(item, budget, parents));
      continue;
    }
    let name = isMap
      ? formatValue(snapshot((item as unknown[])[0], budget, parents))
      : clip(item as string, budget);
    // Different keys of a Map can have the same text.
    if (isMap && Object.hasOwn(copy, name)) name += `#${count}`;
    const member = isMap
      ? snapshot(item, budget, parents, 1)
      : snapshot(value, budget, parents, item as string);
    // Assigning to `__proto__` would set the prototype.
    if (name === '__proto__') copy = { ...copy, [name]: member };
    else copy[name] = member;
  }
  return list ?? copy;
}

/**
 * Copies any value, or its property `key`, into bounded plain data. It never throws: a cycle, a part that
 * cannot be read and a part beyond a limit each become a marker.
 */
export function snapshot(
  source: unknown,
  budget: Budget,
  parents: unknown[] = [],
  key?: string | number,
): Json {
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
    return copyObject(value as Unknown, budget, [...parents, value]);
  } catch {
    return '[Unreadable]';
  }
}

/** Like `snapshot`, but always named values. Lasting fields get a quarter of a record by default. */
export function snapshotFields(source: unknown, budget: Budget = { room: MAX_STACK }): Fields {
  const value = snapshot(source, budget);
  return isObject(value) ? (value as Fields) : { value: clip(formatValue(value), recordBudget()) };
}
