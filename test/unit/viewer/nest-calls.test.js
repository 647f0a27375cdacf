import { expect, test } from 'vitest';
import { nestCalls } from '../../../src/viewer/data/nest-calls.js';

const KINDS = { '>': 'entry', '<': 'exit' };

/** `>a` enters a and `<a` leaves it. Records are 10 ms apart. Returns each with a dot for every level of depth. */
function outline(script, overrides = {}) {
  const words = script.split(' ');
  const records = words.map((word, index) => ({
    id: `s:${index}`,
    time: index * 10,
    logger: 'shop',
    kind: KINDS[word[0]] ?? 'message',
    message: word.replace(/^[<>]/, ''),
    ...overrides[index],
  }));
  return nestCalls(records)
    .map(({ depth, ms }, index) => '.'.repeat(depth) + words[index] + (ms === undefined ? '' : `=${ms}`))
    .join(' ');
}

test('nests and times calls, recursive ones too', () => {
  expect(outline('>a x >a y <a <a z')).toBe('>a=50 .x .>a=20 ..y .<a <a z');
});

test('prefers the time that traced() measured', () => {
  expect(outline('>a <a', { 1: { fields: { ms: 7 } } })).toBe('>a=7 <a');
});

test('pairs asynchronous calls that overlap', () => {
  expect(outline('>a >b <a <b x')).toBe('>a=20 .>b=20 <a .<b x');
});

test('a lost entry or exit does not skew what follows', () => {
  expect(outline('<a >b x >c y <c')).toBe('<a >b x >c=20 .y <c');
});

test('keeps instances and pages apart', () => {
  expect(outline('>a >a <a', { 1: { instance: 'c7' } })).toBe('>a=20 .>a <a');
  expect(outline('>a x <a <a', { 1: { id: 'other:0' }, 2: { id: 'other:1' } })).toBe('>a=30 x <a <a');
});
