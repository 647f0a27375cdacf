import { isObject, isString } from '../support/check-options.js';
import { leftOut } from './budget.js';
import { formatValue } from './format-value.js';

const MAX_BYTES = 1024;

/** An object of unknown make. Any read may throw. */
export type Unknown = Record<string, unknown>;

/** Unlike `instanceof`, the tag holds for objects from other realms. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

export const isError = (value: unknown): boolean =>
  value instanceof Error || /(Error|Exception)$/.test(tagOf(value));

/** The first test only saves V8 a call into its runtime. The second also holds for other realms. */
export const isPlainObject = (value: unknown): boolean =>
  isObject(value) &&
  // biome-ignore lint/suspicious/noProto: see above.
  (value.__proto__ === Object.prototype || !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value));

function formatBytes(source: ArrayBufferView): string {
  const { byteLength, byteOffset, buffer = source } = source;
  const shown = new Uint8Array(buffer as ArrayBuffer, byteOffset, Math.min(byteLength, MAX_BYTES));
  const pairs = [...shown].map((byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  if (byteLength > MAX_BYTES) pairs.push(leftOut(byteLength - MAX_BYTES));
  return `0x${formatValue(pairs)}`;
}

/** A short text for a built-in that has no data of its own to copy, such as a Date, or too much, such as `window`. */
export function describe(value: Unknown): string | undefined {
  const tag = tagOf(value);
  if (tag === 'Object') return;
  if (/^(Uint8Array|DataView)|Buffer$/.test(tag)) return formatBytes(value as unknown as ArrayBufferView);
  if (/^(Date|URL|RegExp|String|Number|Boolean)$/.test(tag))
    return (value as unknown as Date).toJSON?.() ?? `${value}`;
  if (value.nodeType) {
    // A form's `id` can be one of its inputs.
    return `<${`${value.nodeName}`.toLowerCase()}${value.id && isString(value.id) ? `#${value.id}` : ''}>`;
  }
  if (value.globalThis) return `[${tag}]`;
  // An event has one own key. With more, the tag is a class's own, and the keys say more than it does.
  if (!(value.forEach || Object.keys(value)[1])) {
    const url = value.url ?? (value.target as Unknown | null)?.src;
    return `[${[tag, value.name, value.type, value.method, value.status, url].filter(Boolean).join(' ')}]`;
  }
}
