import { build } from 'esbuild';
import { root } from './source-aliases.js';

/** Bundles a program that imports stowlog, from the built package, into one text. */
export async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'esm',
    external: ['node:*', 'cloudflare:*'],
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}
