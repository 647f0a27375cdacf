import { readdirSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from '../../support/compile.js';
import { root } from '../../support/source-aliases.js';

const folder = `${root}dist/types/`;
const names = readdirSync(folder)
  .filter((name) => name.endsWith('.d.ts'))
  .sort();
const program = compile(names.map((name) => folder + name));
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const entries = names
  .filter((name) => !name.startsWith('shared-'))
  .map((name) => program.getSourceFile(folder + name));

function exportsOf(file) {
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(file))
    .map((symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol));
}

/** Every declaration, sorted, so that moving one between files changes nothing. */
const declarations = names
  .map((name) => program.getSourceFile(folder + name))
  .flatMap((file) =>
    file.statements
      .filter((node) => !ts.isImportDeclaration(node) && !ts.isExportDeclaration(node))
      .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, file)),
  )
  .sort();

// After a deliberate addition: npx vitest run public-api -u
test('the public API is as listed', async () => {
  const lists = entries.map((file) => {
    const exported = exportsOf(file).map(({ name }) => name);
    return `// ${file.fileName.slice(folder.length, -'.d.ts'.length)}: ${exported.sort().join(' ')}`;
  });
  await expect(`${[...lists, ...declarations].join('\n')}\n`).toMatchFileSnapshot(
    '../../fixtures/public-api.txt',
  );
});

test('it has no `any`', () => {
  expect(declarations.filter((text) => /\bany\b/.test(text))).toEqual([]);
});

test('every export has a doc comment', () => {
  const undocumented = entries
    .flatMap(exportsOf)
    .filter((symbol) => !symbol.getDocumentationComment(checker).length);
  expect(undocumented.map(({ name }) => name)).toEqual([]);
});
