import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty folder that lasts until the test ends. */
export function logFolder(parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'stowlog-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The text of every file under a folder, by relative path, with numbers in their natural order. */
export const readFolder = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name), 'utf8')]),
  );

/** The text of `app.log.1`, `app.log.2` and so on, then that of `app.log`. */
export function readInOrder(folder) {
  const { 'app.log': active = '', ...rolled } = readFolder(folder);
  return Object.values(rolled).join('') + active;
}
