import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { compile, typeErrors } from '../../support/compile.js';
import { root } from '../../support/source-aliases.js';

const read = (path) => readFileSync(root + path, 'utf8');
const pages = ['README.md', ...readdirSync(`${root}docs`).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

test('every TypeScript sample type-checks against the built package', () => {
  const samples = Object.fromEntries(
    pages.flatMap((page) =>
      [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], index) => [
        `${root}${page}-${index + 1}.ts`,
        code,
      ]),
    ),
  );
  expect(Object.keys(samples).length).toBeGreaterThan(pages.length);
  expect(typeErrors(compile(Object.keys(samples), samples))).toEqual([]);
});

test.each(pages)('the links in %s lead to files and headings that exist', (page) => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/^```.*?^```|`[^`\n]*`/gms, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(root + path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the source imports only what the table in docs/architecture.md allows', () => {
  const rows = [...read('docs/architecture.md').matchAll(/^\| `src\/(\w+)` \|.*\| (.*) \|$/gm)];
  const allowed = Object.fromEntries(
    rows.map(([, folder, list]) => [folder, [folder, ...list.replaceAll('`', '').split(', ')]]),
  );
  const files = readdirSync(`${root}src`, { recursive: true }).filter((file) => /\/.*\.tsx?$/.test(file));
  const strays = files.flatMap((file) => {
    const mayImport = allowed[file.split('/')[0]];
    if (mayImport.includes('anything')) return [];
    return [...read(`src/${file}`).matchAll(/(?:from|import) '(.*)';/g)]
      .map(([, path]) =>
        path.startsWith('.')
          ? posix.join(dirname(file), path).split('/')[0]
          : path.replace(/^node:.*/, 'node:*'),
      )
      .filter((target) => !mayImport.includes(target))
      .map((target) => `${file} imports ${target}`);
  });
  expect(strays).toEqual([]);
});
