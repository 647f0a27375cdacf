import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { root } from '../../support/source-aliases.js';

const read = (path) => readFileSync(root + path, 'utf8');
const stem = (path) => path.replace(/\.(tsx?|js)$/, '');

/** What each source file imports, types included. A file of `src` is its path there, less the extension. */
const imports = new Map(
  readdirSync(`${root}src`, { recursive: true })
    .filter((file) => /\/.*\.tsx?$/.test(file))
    .map((file) => [
      stem(file),
      ts
        .preProcessFile(read(`src/${file}`))
        .importedFiles.map(({ fileName }) =>
          fileName.startsWith('.') ? stem(posix.join(posix.dirname(file), fileName)) : fileName,
        ),
    ]),
);

const breaches = (isAllowed) =>
  [...imports].flatMap(([file, targets]) =>
    targets.filter((target) => !isAllowed(file, target)).map((target) => `${file} imports ${target}`),
  );

test('the source imports only what the table in docs/architecture.md allows', () => {
  const rows = [...read('docs/architecture.md').matchAll(/^\| `src\/(\w+)` \|.*\| (.*) \|$/gm)];
  const allowed = Object.fromEntries(
    rows.map(([, folder, list]) => [folder, [folder, ...list.replaceAll('`', '').split(', ')]]),
  );
  const folderOf = (path) => /^(@[^/]+\/)?[^/]+/.exec(path)[0].replace(/^node:.*/, 'node:*');
  const isAllowed = (file, target) =>
    allowed[folderOf(file)].some((folder) => folder === 'anything' || folder === folderOf(target));
  expect(breaches(isAllowed)).toEqual([]);
});

test('each layer of core imports only those below it', () => {
  const height = (path) =>
    ['support', 'logger', 'values', 'text', 'engine', 'dev-console', 'index'].indexOf(path.split('/')[1]);
  expect(breaches((file, target) => !file.startsWith('core/') || height(target) <= height(file))).toEqual([]);
});

test('no import leads in a circle', () => {
  function leadsTo(goal, file, seen = new Set()) {
    if (file === goal) return true;
    return !seen.has(file) && seen.add(file) && imports.get(file)?.some((next) => leadsTo(goal, next, seen));
  }
  expect(breaches((file, target) => !leadsTo(file, target))).toEqual([]);
});
