import ts from 'typescript';

/** Makes a TypeScript transformer that gives `replace` each node, after its children, and the node as it was. */
export const rewriting = (replace) => (context) => (file) => {
  const visit = (node) => replace(ts.visitEachChild(node, visit, context), node);
  return visit(file);
};
