import ts from 'typescript';

const isTagged = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'inline');

/**
 * Puts the expression of a `const` that is tagged `@inline` where its name stood, because gzip repeats an
 * expression for less than a variable costs. The expression must have no effect, and mean the same at each use.
 */
export const inlineLocals = (program) => (context) => (file) => {
  const checker = program.getTypeChecker();
  if (!file.text.includes('@inline')) return file;

  function visit(node) {
    if (ts.isVariableStatement(node) && isTagged(node)) return undefined;
    const symbol = ts.isShorthandPropertyAssignment(node)
      ? checker.getShorthandAssignmentValueSymbol(node)
      : ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const declaration = symbol?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !isTagged(declaration))
      return ts.visitEachChild(node, visit, context);
    const value = visit(declaration.initializer);
    return ts.isIdentifier(node) ? value : ts.factory.createPropertyAssignment(node.name, value);
  }
  return visit(file);
};
