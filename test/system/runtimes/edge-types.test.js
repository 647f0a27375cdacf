import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../../support/source-aliases.js';

test("withLogging keeps the types of Workers', Hono's and Next.js's handlers", () => {
  const options = { strict: true, skipLibCheck: true, types: [], target: ts.ScriptTarget.ES2023 };
  const program = ts.createProgram([`${root}test/fixtures/edge-types.ts`], options);
  const faults = ts.getPreEmitDiagnostics(program);
  expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
