// TypeScript transformers that do for the package what an app's minifier cannot or will not.
// They let the source keep its named constants, long names and plain function declarations.
import ts from 'typescript';

const { factory, SyntaxKind } = ts;

/** Makes a transformer that gives `replace` each node, after its children, along with the node as it was. */
const rewriting = (replace) => (context) => (file) => {
  const visit = (node) => replace(ts.visitEachChild(node, visit, context), node);
  return visit(file);
};

const OPERATORS = {
  [SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [SyntaxKind.SlashToken]: (a, b) => a / b,
  [SyntaxKind.MinusToken]: (a, b) => a - b,
};

/** Puts the value of a `CONSTANT` that is a number or a text where its name stood, also across files. */
export function inlineConstants(program) {
  const checker = program.getTypeChecker();

  function constantOf(node) {
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isStringLiteral(node)) return node.text;
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken)
      return -constantOf(node.operand);
    if (ts.isBinaryExpression(node))
      return OPERATORS[node.operatorToken.kind]?.(constantOf(node.left), constantOf(node.right));
    if (!ts.isIdentifier(node) || !/^[A-Z_]+$/.test(node.text)) return;
    const symbol = checker.getSymbolAtLocation(node);
    const { valueDeclaration } =
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isConstant =
      valueDeclaration &&
      ts.isVariableDeclaration(valueDeclaration) &&
      valueDeclaration.parent.flags & ts.NodeFlags.Const;
    return isConstant && valueDeclaration.initializer ? constantOf(valueDeclaration.initializer) : undefined;
  }

  return rewriting((node, original) => {
    const { parent } = original;
    if (!ts.isIdentifier(original) || parent.name === original || ts.isTypeNode(parent)) return node;
    const value = constantOf(original);
    if (typeof value === 'string') return factory.createStringLiteral(value);
    if (!Number.isFinite(value)) return node;
    const size = factory.createNumericLiteral(Math.abs(value));
    return value < 0 ? factory.createPrefixMinus(size) : size;
  });
}

/** Whether code has `this`, `arguments` or `new.target`, which an arrow would take from around it. */
const usesThis = (node) =>
  node.kind === SyntaxKind.ThisKeyword ||
  node.text === 'arguments' ||
  ts.isMetaProperty(node) ||
  !!ts.forEachChild(node, usesThis);

const declare = (modifiers, declarations) =>
  factory.createVariableStatement(
    modifiers,
    factory.createVariableDeclarationList(declarations, ts.NodeFlags.Const),
  );

/** Runs on JavaScript. Function declarations become hoisted arrows, which are shorter and which minifiers join. */
export const shortenDeclarations = rewriting((node) => {
  if (!ts.isBlock(node) && !ts.isSourceFile(node)) return node;
  const isPlainFunction = (each) => ts.isFunctionDeclaration(each) && !each.asteriskToken && !usesThis(each);
  const functions = node.statements.filter(isPlainFunction).map(({ modifiers, name, parameters, body }) => {
    const only = (kind) => modifiers?.filter((modifier) => modifier.kind === kind);
    const arrow = factory.createArrowFunction(
      only(SyntaxKind.AsyncKeyword),
      undefined,
      parameters,
      undefined,
      undefined,
      body,
    );
    return declare(only(SyntaxKind.ExportKeyword), [
      factory.createVariableDeclaration(name, undefined, undefined, arrow),
    ]);
  });
  if (!functions.length) return node;
  const statements = [...functions, ...node.statements.filter((each) => !isPlainFunction(each))];
  return ts.isBlock(node)
    ? factory.updateBlock(node, statements)
    : factory.updateSourceFile(node, statements);
});

/** By how often minifiers use them, which suits gzip. */
const SHORT_NAMES = [...'etrnoisaclfupdm'];

/**
 * A short name for each member of an interface that is tagged `@internal`. They are replaced by name, wherever
 * they stand, so a member may not share its name with one of the platform's or of another type.
 */
export function shortNames(program) {
  const checker = program.getTypeChecker();
  const internal = [];
  const taken = new Set();
  function visit(node) {
    if (
      ts.isInterfaceDeclaration(node) &&
      ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal')
    )
      return void internal.push(
        checker
          .getTypeAtLocation(node)
          .getProperties()
          .map(({ name }) => name),
      );
    if (ts.isPropertySignature(node) || ts.isMethodSignature(node)) taken.add(node.name.text);
    ts.forEachChild(node, visit);
  }
  program.getSourceFiles().forEach(visit);

  const names = {};
  // The largest first, because it holds the members of those that it extends.
  for (const members of internal.sort((a, b) => b.length - a.length)) {
    const free = SHORT_NAMES.filter((short) => !members.some((member) => names[member] === short));
    for (const member of members) {
      if (taken.has(member)) throw new Error(`The internal member "${member}" needs a name of its own.`);
      names[member] ??= free.shift();
    }
    if (new Set(members.map((member) => names[member])).size < members.length)
      throw new Error(`Two of ${members} got one short name.`);
  }
  return names;
}
