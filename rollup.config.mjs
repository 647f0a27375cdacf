import { existsSync, readFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const manifest = JSON.parse(readFileSync('package.json'));
const entries = ['core', ...Object.keys(manifest.typesVersions['*'])].filter((name) =>
  existsSync(`src/${name}/index.ts`),
);
const external = [/^node:/, ...Object.keys(manifest.dependencies)];

// DevTools skips ignore-listed frames, so a console line points at the code that logged it.
const sourceMaps = { sourcemap: true, sourcemapIgnoreList: () => true };

const compile = (outDir) =>
  typescript({ outDir, noEmit: false, noEmitOnError: true, sourceMap: true, inlineSources: true });

// One output file for each source file: with `sideEffects: false`, bundlers skip whole files.
const library = (format, extension) => ({
  input: entries.map((name) => `src/${name}/index.ts`),
  external,
  plugins: [compile(`dist/${format}`)],
  output: {
    ...sourceMaps,
    format,
    dir: `dist/${format}`,
    entryFileNames: `[name].${extension}`,
    preserveModules: true,
    preserveModulesRoot: 'src',
  },
});

const types = {
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}/index.ts`])),
  external,
  plugins: [dts()],
  output: ['d.ts', 'd.cts'].map((extension) => ({
    dir: 'dist/types',
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `shared-[name].${extension}`,
  })),
};

const scriptTag = {
  input: 'src/script-tag.ts',
  plugins: [nodeResolve(), compile('dist'), terser()],
  output: { ...sourceMaps, format: 'iife', name: 'stowlog', file: 'dist/stowlog.min.js' },
};

export default [library('esm', 'js'), library('cjs', 'cjs'), types, scriptTag];
