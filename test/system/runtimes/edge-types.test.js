import { expect, test } from 'vitest';
import { compile, typeErrors } from '../../support/compile.js';
import { root } from '../../support/source-aliases.js';

test("withLogging keeps the types of Workers', Hono's and Next.js's handlers", () => {
  expect(typeErrors(compile([`${root}test/fixtures/edge-types.ts`]))).toEqual([]);
});
