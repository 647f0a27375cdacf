import ts from 'typescript';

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
