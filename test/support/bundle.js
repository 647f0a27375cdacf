import { build } from 'esbuild';
import { root, sourceAliases } from './source-aliases.js';

/** Bundles a program that imports stowlog, from the source, into one text. */
export async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    alias: sourceAliases,
    bundle: true,
    format: 'esm',
    external: ['node:*', 'cloudflare:*'],
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}
