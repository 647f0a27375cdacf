import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { bundle } from '../support/bundle.js';

async function run(program) {
  const input = await bundle(`
    import { configure, consoleAppender, getLogger } from 'stowlog';
    import { captureConsole, captureErrors, pageContext } from 'stowlog/browser';
    import { throttle } from 'stowlog/filters';
    const layout = ({ message, fields, context }) => JSON.stringify({ message, ...fields, ...context });
    const appenders = [consoleAppender({ layout })];
    const log = getLogger('app');
    ${program}`);
  const options = { input, encoding: 'utf8', timeout: 40_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], options);
  return { status, stderr, lines: stdout.trim().split('\n') };
}

const repeatFor = (per) => `
  configure({ appenders, processors: [throttle({ limit: 1, per: ${per} })] });
  Date.now = () => 1e12;
  for (let call = 0; call < 5; call++) log.info('Again');`;

test('a process waits for the count of a short period', async () => {
  const { lines } = await run(repeatFor(100));
  expect(lines).toEqual(['{"message":"Again"}', '{"message":"Again","throttled":4}']);
});

test('a long period does not keep a process alive', async () => {
  expect(await run(repeatFor(3_600_000))).toMatchObject({ status: 0 });
});

test('the browser exports are harmless in Node, and a crash is still a crash', async () => {
  const { status, stderr, lines } = await run(`
    configure({ appenders, processors: [pageContext()] });
    captureErrors()();
    captureErrors();
    captureConsole();
    log.info('Logged');
    console.log('Printed');
    Promise.reject(new Error('Crash'));`);
  expect(lines).toEqual(['{"message":"Logged"}', 'Printed']);
  expect(stderr).toContain('Error: Crash');
  expect(status).toBe(1);
});
