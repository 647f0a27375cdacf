import ts from 'typescript';
import { rewriting } from './rewriting.mjs';

const { factory, SyntaxKind } = ts;

const OPERATORS = {
  [SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [SyntaxKind.SlashToken]: (a, b) => a / b,
  [SyntaxKind.MinusToken]: (a, b) => a - b,
};

const copyText = ({ text }) => factory.createStringLiteral(text);

/** A copy of a pattern, or of a list or a table of texts. */
function copyLiteral(node) {
  if (ts.isRegularExpressionLiteral(node)) return factory.createRegularExpressionLiteral(node.text);
  if (ts.isArrayLiteralExpression(node) && node.elements.every(ts.isStringLiteral))
    return factory.createArrayLiteralExpression(node.elements.map(copyText));
  const isText = ({ initializer }) => initializer && ts.isStringLiteral(initializer);
  if (ts.isObjectLiteralExpression(node) && node.properties.every(isText)) {
    return factory.createObjectLiteralExpression(
      node.properties.map(({ name, initializer }) =>
        factory.createPropertyAssignment(copyText(name), copyText(initializer)),
      ),
    );
  }
}

const isConstantName = (node) => ts.isIdentifier(node) && /^[A-Z_]+$/.test(node.text);

/**
 * Puts the value of a `CONSTANT` where its name stood: a number or a text always, also across files, and another
 * literal if its file uses it once.
 */
export function inlineConstants(program) {
  const checker = program.getTypeChecker();

  function constantOf(node) {
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isStringLiteral(node)) return node.text;
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
      return -constantOf(node.operand);
    if (ts.isBinaryExpression(node))
      return OPERATORS[node.operatorToken.kind]?.(constantOf(node.left), constantOf(node.right));
    if (!isConstantName(node)) return;
    const symbol = checker.getSymbolAtLocation(node);
    const { valueDeclaration } =
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isConstant =
      valueDeclaration &&
      ts.isVariableDeclaration(valueDeclaration) &&
      valueDeclaration.parent.flags & ts.NodeFlags.Const;
    return isConstant && valueDeclaration.initializer ? constantOf(valueDeclaration.initializer) : undefined;
  }

  function usedOnce(node) {
    const mentions = node.getSourceFile().text.split(RegExp(`\\b${node.text}\\b`)).length - 1;
    const initializer = checker.getSymbolAtLocation(node)?.valueDeclaration?.initializer;
    // A sticky pattern keeps its place between uses.
    if (mentions === 2 && initializer && !/\/\w*y\w*$/.test(initializer.text))
      return copyLiteral(initializer);
  }

  return rewriting((node, original) => {
    const { parent } = original;
    if (!isConstantName(original) || parent.name === original || ts.isTypeNode(parent)) return node;
    const literal = usedOnce(original);
    if (literal) return literal;
    const value = constantOf(original);
    if (typeof value === 'string') return factory.createStringLiteral(value);
    if (!Number.isFinite(value)) return node;
    const size = factory.createNumericLiteral(Math.abs(value));
    return value < 0 ? factory.createPrefixMinus(size) : size;
  });
}
