import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { root } from './source-aliases.js';

/** The path of Bun's binary. It is installed on first use, in test/extended, so `npm test` does without it. */
export function findBun() {
  execFileSync(process.execPath, ['.ci/setup.mjs', 'test/extended'], { cwd: root });
  const builds = `${root}test/extended/node_modules/@oven`;
  return readdirSync(builds)
    .sort()
    .flatMap((build) => ['bun', 'bun.exe'].map((name) => `${builds}/${build}/bin/${name}`))
    .find(existsSync);
}
