import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { buildSync, transformSync } from 'esbuild';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

const manifest = JSON.parse(readFileSync('package.json'));
const entries = ['core', ...Object.keys(manifest.typesVersions['*'])];
const external = [/^node:/, ...Object.keys(manifest.dependencies)];

// DevTools skips ignore-listed frames, so a console line points at the code that logged it.
const sourceMaps = { sourcemap: true, sourcemapIgnoreList: () => true };

const compile = (options) =>
  typescript({
    exclude: ['server/**', 'viewer/**'],
    noEmit: false,
    noEmitOnError: true,
    sourceMap: true,
    inlineSources: true,
    ...options,
  });

const library = {
  input: entries.map((name) => `src/${name}/index.ts`),
  external,
  plugins: [compile()],
  // One output file for each source file: with `sideEffects: false`, bundlers skip whole files.
  output: Object.entries({ esm: 'js', cjs: 'cjs' }).map(([format, extension]) => ({
    ...sourceMaps,
    format,
    dir: `dist/${format}`,
    entryFileNames: `[name].${extension}`,
    preserveModules: true,
    preserveModulesRoot: 'src',
  })),
};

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
  // The library's build has checked these files already.
  plugins: [nodeResolve(), compile({ noCheck: true }), terser()],
  output: { ...sourceMaps, format: 'iife', name: 'stowlog', file: 'dist/stowlog.min.js' },
};

/** Many times quicker than the compiler. `npm run typecheck` checks what is built this way. */
const stripTypes = {
  name: 'strip-types',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return null;
    const stem = resolve(dirname(importer), source.replace(/\.js$/, ''));
    return [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
  },
  transform(code, id) {
    if (!/\.tsx?$/.test(id)) return null;
    const options = {
      loader: extname(id).slice(1),
      target: 'es2022',
      jsx: 'automatic',
      jsxImportSource: 'preact',
    };
    return transformSync(code, options).code;
  },
};

/** The licence of each package that the given modules come from. */
function licenceNotices(moduleIds) {
  const folders = moduleIds.map((id) => /^.*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(id)?.[0]);
  const notices = [...new Set(folders.filter(Boolean))].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`));
    return `${name} ${version}\n\n${readFileSync(`${folder}/LICENSE`, 'utf8').trim()}\n`;
  });
  return notices.sort().join(`\n${'-'.repeat(80)}\n\n`);
}

async function buildViewer() {
  const input = 'src/viewer/main.tsx';
  const bundle = await rollup({ input, plugins: [stripTypes, nodeResolve({ browser: true })] });
  const [{ code, moduleIds }] = (await bundle.generate({ inlineDynamicImports: true })).output;
  const [styles] = buildSync({
    entryPoints: ['src/viewer/styles.css'],
    bundle: true,
    minify: true,
    write: false,
  }).outputFiles;
  return {
    script: transformSync(code, { minify: true, format: 'esm' }).code,
    styles: styles.text,
    moduleIds,
  };
}

/** Makes the command one executable file with the viewer inside it, and puts the licences beside it. */
function selfContained() {
  let viewer;
  return {
    name: 'self-contained',
    async buildStart() {
      viewer = await buildViewer();
    },
    resolveId: (source) => (source.startsWith('stowlog:') ? `\0${source}` : null),
    load(id) {
      const constants = {
        '\0stowlog:viewer': { script: viewer.script, styles: viewer.styles },
        '\0stowlog:version': { version: manifest.version },
      }[id];
      const declare = ([name, text]) => `export const ${name} = ${JSON.stringify(text)};`;
      return constants && Object.entries(constants).map(declare).join('\n');
    },
    generateBundle() {
      const source = licenceNotices([...this.getModuleIds(), ...viewer.moduleIds]);
      this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source });
    },
    writeBundle: ({ file }) => chmodSync(file, 0o755),
  };
}

const server = {
  input: 'src/server/cli.ts',
  external: /^node:/,
  plugins: [selfContained(), stripTypes, nodeResolve()],
  output: {
    file: manifest.bin.stowlog,
    banner:
      '#!/usr/bin/env node\n// Includes libraries whose notices are in THIRD-PARTY-LICENSES.txt, beside this file.',
  },
};

export default [library, types, scriptTag, server];
