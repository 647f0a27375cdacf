import { isString } from '../support/check-options.js';
import { leftOut } from './budget.js';
import { formatValue } from './format-value.js';
import { tagOf, type Unknown } from './inspect.js';

const MAX_BYTES = 1024;

/** `0x[06, 9A]`, for a buffer or a view of one. */
export function formatBytes(source: ArrayBufferView): string {
  const pairs = [
    ...new Uint8Array(
      (source.buffer ?? source) as ArrayBuffer,
      source.byteOffset,
      Math.min(source.byteLength, MAX_BYTES),
    ),
  ].map((byte) => byte.toString(16).padStart(2, '0').toUpperCase());
  if (source.byteLength > MAX_BYTES) pairs.push(leftOut(source.byteLength - MAX_BYTES));
  return `0x${formatValue(pairs)}`;
}

/** `<button#pay>`. A form's `id` can be one of its inputs. */
export const describeNode = (node: Unknown): string =>
  `<${`${node.nodeName}`.toLowerCase()}${node.id && isString(node.id) ? `#${node.id}` : ''}>`;

/** `[Request GET https://…]`, for an object of the platform. */
export const describeBuiltIn = (value: Unknown): string =>
  `[${[tagOf(value), value.name, value.type, value.method, value.status, value.url ?? (value.target as { src?: string } | null)?.src?.split(/[?#]|;base64/)[0]].filter((part) => part).join(' ')}]`;
