import { expect } from 'vitest';

/** A marker such as `…(49991808 more)` comes on top of a limit. */
const MARKER_LENGTH = 24;
/** "About 64 KiB". */
const MAX_RECORD_LENGTH = 72 * 1024;

function* faults(value, depth, key) {
  if (typeof value === 'string') {
    if (value.length > (key === 'stack' ? 16_384 : 8192) + MARKER_LENGTH) yield `${key} is too long`;
  } else if (value && typeof value === 'object') {
    if (depth > 8) yield `${key} is too deep`;
    if (Object.keys(value).length > 101) yield `${key} has too many items`;
    for (const [name, member] of Object.entries(value)) yield* faults(member, depth + 1, name);
  } else if (!(value === null || typeof value === 'boolean' || Number.isFinite(value))) {
    yield `${key} is not JSON`;
  }
}

/** Checks that a record is plain JSON within the documented limits. */
export function expectWithinLimits(record, label) {
  const { message, ...parts } = record;
  // What `child` is given in place of fields is copied first, and then put under the name `value`.
  if (Array.isArray(parts.fields?.value)) parts.fields = parts.fields.value;
  expect(message, label).toBeTypeOf('string');
  expect([...faults(parts, 0)], label).toEqual([]);
  expect(JSON.stringify(record).length, label).toBeLessThan(MAX_RECORD_LENGTH);
}
