import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const { typesVersions } = JSON.parse(readFileSync(`${root}package.json`));

/** Lets tests import entry points by their public names and get the source. */
export const sourceAliases = Object.fromEntries([
  ['stowlog', `${root}src/core/index.ts`],
  ...Object.keys(typesVersions['*']).map((name) => [`stowlog/${name}`, `${root}src/${name}/index.ts`]),
]);
