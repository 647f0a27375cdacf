import ts from 'typescript';
import { rewriting } from './rewriting.mjs';

const { factory, SyntaxKind } = ts;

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

const modifiersOf = (node, kind) => node.modifiers?.filter((modifier) => modifier.kind === kind);

const toArrow = (node) =>
  factory.createArrowFunction(
    modifiersOf(node, SyntaxKind.AsyncKeyword),
    undefined,
    node.parameters,
    undefined,
    undefined,
    node.body,
  );

/** Runs on JavaScript. Functions and methods become arrows, which are shorter and which minifiers join. */
export const shortenDeclarations = rewriting((node) => {
  const isPlain = (each) => !each.asteriskToken && !usesThis(each);
  if (ts.isMethodDeclaration(node) && isPlain(node) && !ts.isClassLike(ts.getOriginalNode(node).parent))
    return factory.createPropertyAssignment(node.name, toArrow(node));
  if (!ts.isBlock(node) && !ts.isSourceFile(node)) return node;
  const isPlainFunction = (each) => ts.isFunctionDeclaration(each) && isPlain(each);
  const functions = node.statements
    .filter(isPlainFunction)
    .map((each) =>
      declare(modifiersOf(each, SyntaxKind.ExportKeyword), [
        factory.createVariableDeclaration(each.name, undefined, undefined, toArrow(each)),
      ]),
    );
  if (!functions.length) return node;
  const statements = [...functions, ...node.statements.filter((each) => !isPlainFunction(each))];
  return ts.isBlock(node)
    ? factory.updateBlock(node, statements)
    : factory.updateSourceFile(node, statements);
});
