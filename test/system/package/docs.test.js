import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

// A recipe is a file of an app that a test runs, and starts with a comment that names it.
test('every JavaScript sample is a file in test/apps', () => {
  const textsIn = (folder) =>
    readdirSync(root + folder, { withFileTypes: true })
      .filter(({ name }) => !['node_modules', '.next'].includes(name))
      .flatMap((entry) => (entry.isFile() ? read : textsIn)(`${folder}/${entry.name}`));
  const texts = textsIn('test/apps');
  const recipes = pages.flatMap((page) => [
    ...read(page).matchAll(/^```jsx?\n(?:\/\/[^\n]*\n)?(.*?)^```/gms),
  ]);
  expect(recipes.length).toBeGreaterThan(10);
  expect(recipes.map(([, code]) => code).filter((code) => !texts.includes(code))).toEqual([]);
});
