// The order of declarations changes what a bundle weighs: gzip spends fewer bits on a repeat that is near, and
// minifiers hand out names by position. Like a linker's order file, order.txt has a good one, which
// `npm run size:tune` improves. A stale one costs bytes and breaks nothing.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { rewriting } from './rewriting.mjs';

const { factory, NodeFlags } = ts;

export const ORDER_FILE = new URL('order.txt', import.meta.url);

export const readOrder = () => readFileSync(ORDER_FILE, 'utf8').split('\n').filter(Boolean);

const BLANK = /^(![01]|1 \/ 0|\[\]|\{\}|new (Map|Set|WeakMap)(\(\))?)$/;

/** Whether a declaration reads nothing when it runs, so that it may stand anywhere before its first use. */
export function isMovable(declaration) {
  const { initializer } = ts.getOriginalNode(declaration);
  return (
    !initializer ||
    ts.isArrowFunction(initializer) ||
    ts.isLiteralExpression(initializer) ||
    BLANK.test(initializer.getText())
  );
}

/** `createOutbox.stow`, without the numbers that bundlers add to tell equal names apart. */
export function pathOf(declaration) {
  const { name, parent } = ts.getOriginalNode(declaration);
  const outer = ts.findAncestor(parent, ts.isVariableDeclaration);
  return `${outer ? `${pathOf(outer)}.` : ''}${name.getText().replace(/[$\d]+$/, '')}`;
}

/** Compares paths by their place in `order`. What is not listed comes last. */
export function byOrder(order) {
  const places = new Map(order.map((path, place) => [path, place]));
  return (a, b) => (places.get(a) ?? order.length) - (places.get(b) ?? order.length);
}

const declare = (declarations, flags) =>
  declarations.length
    ? [factory.createVariableStatement(undefined, factory.createVariableDeclarationList(declarations, flags))]
    : [];

/** The statements of a chunk or a block, with its movable declarations first. */
function gather(node, compare) {
  // Bundlers treat a chunk's constants better than its variables, so there the two stay apart.
  const [kinds, kind] = ts.isBlock(node)
    ? [NodeFlags.BlockScoped, NodeFlags.Let]
    : [NodeFlags.Const, NodeFlags.Const];
  const moved = [];
  const rest = node.statements.flatMap((statement) => {
    const list = statement.declarationList;
    if (!(list?.flags & kinds)) return [statement];
    moved.push(...list.declarations.filter(isMovable));
    return declare(
      list.declarations.filter((each) => !isMovable(each)),
      list.flags,
    );
  });
  moved.sort((a, b) => compare(pathOf(a), pathOf(b)));
  const imports = rest.filter(ts.isImportDeclaration);
  return [...imports, ...declare(moved, kind), ...rest.filter((each) => !imports.includes(each))];
}

/** A Rollup plugin that puts the declarations of the ES build in the order of the file. */
export function inOrder() {
  const compare = byOrder(readOrder());
  const sort = rewriting((node) => {
    if (ts.isBlock(node)) return factory.updateBlock(node, gather(node, compare));
    return ts.isSourceFile(node) ? factory.updateSourceFile(node, gather(node, compare)) : node;
  });

  return {
    name: 'in-order',
    renderChunk(code, { name }, { format }) {
      if (format !== 'es' || name.startsWith('vendor/')) return null;
      const { outputText, sourceMapText } = ts.transpileModule(code, {
        fileName: 'chunk.js',
        compilerOptions: {
          target: 'ESNext',
          module: 'Preserve',
          sourceMap: true,
          verbatimModuleSyntax: true,
        },
        transformers: { before: [sort] },
      });
      return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
    },
  };
}
