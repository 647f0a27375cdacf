// Shorter spellings that mean the same only for certain types, which a minifier does not know.
import ts from 'typescript';
import { rewriting } from './rewriting.mjs';

const { factory, SyntaxKind, TypeFlags } = ts;

/** What runs in a page, where options are checked and so types hold. A parser's input may belie its type. */
const FOLDERS = /\/src\/(app|browser|core|filters|protocol|remote)\/[^.]+\.ts$/;

const LOOSE = {
  [SyntaxKind.EqualsEqualsEqualsToken]: SyntaxKind.EqualsEqualsToken,
  [SyntaxKind.ExclamationEqualsEqualsToken]: SyntaxKind.ExclamationEqualsToken,
};

const OBJECT = TypeFlags.Object | TypeFlags.NonPrimitive;
const PRINTABLE =
  TypeFlags.StringLike | TypeFlags.NumberLike | TypeFlags.BooleanLike | TypeFlags.Undefined | TypeFlags.Null;
const KINDS = [TypeFlags.StringLike, TypeFlags.NumberLike, TypeFlags.BooleanLike, OBJECT];

export function shortenExpressions(program) {
  const checker = program.getTypeChecker();

  /** A cast is no evidence, so the type is that of what it casts. */
  function isAlways(flags, node) {
    const type = checker.getTypeAtLocation(ts.skipOuterExpressions(node));
    return (type.isUnion() ? type.types : [type]).every((each) => each.flags & flags);
  }

  /** `==` converts nothing when both sides are of one kind. */
  function comparison(node, { left, right, operatorToken }) {
    const operator = LOOSE[operatorToken.kind];
    const isAlike = (kind) => [left, right].every((side) => isAlways(kind | TypeFlags.Undefined, side));
    if (!operator || !KINDS.some(isAlike)) return node;
    const other = right.text === 'undefined' && ts.isIdentifier(right) ? factory.createNull() : node.right;
    return factory.createBinaryExpression(node.left, operator, other);
  }

  /** `+` asks an object for its value where a template asks for its text, so only primitives and arrays are joined. */
  function concatenation(node, { templateSpans }) {
    const isSafe = ({ expression }) =>
      isAlways(PRINTABLE, expression) || checker.isArrayLikeType(checker.getTypeAtLocation(expression));
    if (!templateSpans.every(isSafe)) return node;
    const parts = node.templateSpans.flatMap(({ expression, literal }) =>
      literal.text ? [expression, factory.createStringLiteral(literal.text)] : [expression],
    );
    const startsWithText =
      isAlways(TypeFlags.StringLike, templateSpans[0].expression) || templateSpans[0].literal.text;
    if (node.head.text || !startsWithText) parts.unshift(factory.createStringLiteral(node.head.text));
    return parts.reduce((sum, part) => factory.createAdd(sum, part));
  }

  return rewriting((node, original) => {
    if (!FOLDERS.test(original.getSourceFile()?.fileName)) return node;
    if (ts.isNewExpression(node) && /^(Type)?Error$/.test(node.expression.text))
      return factory.createCallExpression(node.expression, undefined, node.arguments);
    if (ts.isBinaryExpression(original)) return comparison(node, original);
    if (ts.isTemplateExpression(original) && !ts.isTaggedTemplateExpression(original.parent))
      return concatenation(node, original);
    return node;
  });
}
