// Installs what is missing and builds what is stale. Given a folder, it only installs that folder's packages.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const INSTALL_ATTEMPTS = 6;
const BUILD_INPUTS = [
  'src',
  'rollup.config.mjs',
  '.ci/build',
  'tsconfig.json',
  'package.json',
  'package-lock.json',
];

const root = fileURLToPath(new URL('..', import.meta.url));
// Output goes to stderr, because `npm pack --json` runs this script and owns stdout.
const run = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

function isInstalled(folder) {
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json')));
  // npm writes this file last, so a broken-off install has none.
  const receipt = join(folder, 'node_modules/.package-lock.json');
  if (!existsSync(receipt)) return false;
  const installed = JSON.parse(readFileSync(receipt)).packages;
  return Object.entries(packages).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

async function install(folder) {
  for (let attempt = 1; ; attempt++) {
    try {
      // npm does not retry a download that breaks off midway. Its cache keeps the finished ones.
      return run('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund', folder);
    } catch (error) {
      if (attempt === INSTALL_ATTEMPTS) throw error;
      console.error(`The install failed. Trying again in ${2 ** attempt} s.`);
      await sleep(2 ** attempt * 1000);
    }
  }
}

function addToHash(hash, path) {
  if (!statSync(join(root, path)).isDirectory())
    return hash.update(path).update(readFileSync(join(root, path)));
  for (const name of readdirSync(join(root, path)).sort()) addToHash(hash, join(path, name));
  return hash;
}

function buildIfStale() {
  const digest = BUILD_INPUTS.reduce(addToHash, createHash('sha256')).digest('hex');
  const stamp = join(root, 'dist/.built-from');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error('Building stowlog…');
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  run('npm run -s build', root);
  writeFileSync(stamp, digest);
}

const folder = resolve(root, process.argv[2] ?? '.');
if (!isInstalled(folder)) await install(folder);
if (!process.argv[2]) buildIfStale();
