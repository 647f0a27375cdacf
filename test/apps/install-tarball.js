// Puts the packed package beside the frameworks, so that the apps get exactly what users do.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { run } from '../support/run.js';
import { root } from '../support/source-aliases.js';

export default async function setup() {
  await run(root, process.execPath, '.ci/setup.mjs', 'test/apps');
  const scratch = mkdtempSync(join(tmpdir(), 'stowlog-pack-'));
  const target = `${root}test/apps/node_modules/stowlog`;
  await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', scratch);
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target);
  await run(scratch, 'tar', '-xzf', readdirSync(scratch)[0], '-C', target, '--strip-components=1');
  rmSync(scratch, { recursive: true });
}
