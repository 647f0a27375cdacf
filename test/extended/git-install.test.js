import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { run } from '../support/run.js';
import { root } from '../support/source-aliases.js';

// npm installs the build tools for a git dependency, and gives up when a download breaks off.
test('the last commit installs from a git URL, and works', { timeout: 600_000, retry: 3 }, async () => {
  const app = mkdtempSync(join(tmpdir(), 'stowlog-git-'));
  onTestFinished(() => rmSync(app, { recursive: true }));
  writeFileSync(join(app, 'package.json'), '{}');
  const commit = (await run(root, 'git', 'rev-parse', 'HEAD')).trim();
  await run(app, 'npm', 'install', '--prefer-offline', '--no-audit', `git+file://${root}.git#${commit}`);
  const program =
    "const { configure, getLogger } = require('stowlog'); configure(); getLogger('app').info('Hi');";
  expect(await run(app, process.execPath, '-e', program)).toMatch(/\|main\|app\|Hi\n$/);
});
