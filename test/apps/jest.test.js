import { expect, test } from 'vitest';
import { run } from '../support/run.js';
import { root } from '../support/source-aliases.js';

test('the tests of an app pass in Jest with jsdom', async () => {
  const jest = '../node_modules/jest/bin/jest.js';
  const report = await run(
    `${root}test/apps/jest`,
    process.execPath,
    jest,
    '--json',
    '--no-watchman',
    '--no-cache',
  );
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 4, numTotalTests: 4 });
});
