import { build } from 'esbuild';
import { root, sourceAliases } from './source-aliases.js';

// By alias, because the files of test/apps may have a packed copy installed beside them.
const alias = Object.fromEntries(
  Object.keys(sourceAliases).map((name) => [
    name,
    `${root}dist/esm/${name.split('/')[1] ?? 'core'}/index.js`,
  ]),
);

/** Bundles a program that imports stowlog, from the built package, into one text. */
export async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    alias,
    bundle: true,
    format: 'esm',
    external: ['node:*', 'cloudflare:*'],
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}
