import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../support/source-aliases.js';

test('the demo Worker starts from the built package, and its records are printed', async () => {
  const demo = spawn(process.execPath, ['demo/worker/start.js'], { cwd: root });
  onTestFinished(() => demo.kill());
  let output = '';
  for (const stream of [demo.stdout, demo.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  await expect.poll(() => output, { timeout: 50_000 }).toMatch(/The Worker is at \S+\n/);
  const [origin] = output.match(/http:\S+/);

  expect(await (await fetch(`${origin}/order?sku=B2`)).json()).toEqual({ ordered: 'B2' });
  await expect.poll(() => output).toMatch(/\|Loaded.*\|Ordered.*sku: B2.*\|Sent the receipt/s);
  expect((await fetch(`${origin}/fail`)).status).toBe(500);
  await expect.poll(() => output).toContain('|***|edge|edge|Error: Out of stock');
});
