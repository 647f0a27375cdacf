import { expect, test } from 'vitest';
import { parseStack } from '../../../src/core/text/parse-stack.js';

const APP = 'https://shop.example:8443/app.js';
const VENDOR = 'https://cdn.example/@scope/lib@1.2/(group)/index.js';

const STACKS = {
  Chromium: `Error: mail to ann@shop.example:1:2
failed
    at Cart.add (${APP}:1:20)
    at Array.map (<anonymous>)
    at ${VENDOR}:3:4
    at async load (${APP}:5:6)`,
  Firefox: `Cart.add@${APP}:1:20
@${VENDOR}:3:4
async*load@${APP}:5:6
`,
  Safari: `Cart.add@${APP}:1:20
map@[native code]
${VENDOR}:3:4
load@${APP}:5:6`,
};

test.each(Object.keys(STACKS))('reads a stack as %s writes it', (engine) => {
  expect(parseStack(STACKS[engine])).toEqual([
    { name: 'Cart.add', file: APP, line: 1, column: 20 },
    { file: VENDOR, line: 3, column: 4 },
    { name: 'load', file: APP, line: 5, column: 6 },
  ]);
});

test('finds no frame in other text', () => {
  expect(parseStack('')).toEqual([]);
  expect(parseStack('Error: timed out at 12:30:45')).toEqual([]);
});
