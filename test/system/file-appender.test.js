import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { bundle } from '../support/bundle.js';
import { logFolder, readFolder, readInOrder } from '../support/log-folder.js';

const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

const PRELUDE = `
  import * as fs from 'node:fs';
  import { configure, flush, getLogger } from 'stowlog';
  import { fileAppender } from 'stowlog/node';

  const log = getLogger('app');
  const errors = [];
  const layout = ({ message, fields }) => (fields ? JSON.stringify(fields) : message);
  const start = (options) =>
    configure({
      appenders: [fileAppender({ path: 'app.log', layout, ...options })],
      onError: (error) => errors.push(error.code),
    });
  const count = (from, to) => {
    for (let number = from; number < to; number++) log.info(number);
  };
  const tell = async () => console.log(JSON.stringify({ errors, ...(await flush()) }));
`;

const numbers = (from, to) => Array.from({ length: to - from }, (_, index) => `${from + index}\n`).join('');

/** Starts a program in `folder`, optionally after a command of the shell. */
async function launch(folder, program, shellCommand) {
  const source = await bundle(PRELUDE + program);
  const node = [process.execPath, '--input-type=module'];
  const [command, ...args] = shellCommand
    ? ['sh', '-c', `${shellCommand} && exec "$@"`, 'sh', ...node]
    : node;
  const child = spawn(command, args, { cwd: folder });
  onTestFinished(() => child.kill('SIGKILL'));
  child.stdin.end(source);
  return child;
}

async function run(...args) {
  const child = await launch(...args);
  const [[code], output, stderr] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  return { code, stderr, ...JSON.parse(output || '{}') };
}

test.each([
  ['running out of work', '', 0],
  ['process.exit()', 'process.exit(3)', 3],
  ['an uncaught exception', 'throw new Error()', 1],
  ['SIGTERM', "process.kill(process.pid, 'SIGTERM'); for (;;);", null],
  ['SIGKILL', "process.kill(process.pid, 'SIGKILL'); for (;;);", null],
])('every line outlasts %s', async (_, ending, code) => {
  const folder = logFolder();
  expect(await run(folder, `start({ roll: { size: '1K' } }); count(0, 2000); ${ending}`)).toMatchObject({
    code,
  });
  expect(readInOrder(folder)).toBe(numbers(0, 2000));
  expect(Object.keys(readFolder(folder))).toHaveLength(9);
});

test('lines logged by an exit handler are written, and can roll', async () => {
  const folder = logFolder();
  await run(folder, "start({ roll: { size: 50 } }); process.on('exit', () => count(0, 99)); process.exit();");
  expect(readInOrder(folder)).toBe(numbers(0, 99));
});

test('restarts and reloads leave the same files as one unbroken run', async () => {
  const [broken, unbroken] = [logFolder(), logFolder()];
  const start = "start({ roll: { size: 100, name: '%h-%f' } });";
  for (const from of [0, 100, 200]) {
    await run(broken, `for (let n = ${from}; n < ${from + 100}; n += 10) { ${start} count(n, n + 10); }`);
  }
  await run(unbroken, `${start} count(0, 300);`);
  expect(readFolder(broken)).toEqual(readFolder(unbroken));
  expect(Object.values(readFolder(broken)).join('').length).toBe(numbers(0, 300).length);
});

test('a restart on a later day rolls the file under the day that it was written', async () => {
  const folder = logFolder();
  const start = "start({ roll: { every: 'day', timeZone: 'UTC' } });";
  await run(folder, `${start} log.info('then');`);
  utimesSync(join(folder, 'app.log'), new Date('2020-02-29T12:00Z'), new Date('2020-02-29T12:00Z'));
  await run(folder, `${start} log.info('now');`);
  expect(readFolder(folder)).toEqual({ 'app.log.2020-02-29': 'then\n', 'app.log': 'now\n' });
});

test('append: false empties the file on a restart, and not on a reload', async () => {
  const folder = logFolder();
  await run(folder, 'start(); count(0, 3);');
  await run(folder, 'start({ append: false }); count(3, 5); start({ append: false }); count(5, 7);');
  expect(readFolder(folder)).toEqual({ 'app.log': numbers(3, 7) });
});

test('a process killed at any point of its rolling leaves no hole for the next one', async () => {
  const folder = logFolder();
  const child = await launch(
    folder,
    'start({ roll: { size: 40 } }); count(0, 50); console.log(); count(50, 1e9);',
  );
  await once(child.stdout, 'data');
  child.kill('SIGKILL');
  await once(child, 'close');
  const written = readInOrder(folder).split('\n').length - 1;
  await run(folder, `start({ roll: { size: 40 } }); count(${written}, ${written + 50});`);
  expect(written).toBeGreaterThanOrEqual(50);
  expect(readInOrder(folder)).toBe(numbers(0, written + 50));
});

test('processes that roll one path lose, tear and overwrite nothing', async () => {
  const folder = logFolder();
  const program = (from) => `start({ roll: { size: '2K' } }); count(${from}, ${from + 10_000});`;
  await Promise.all([0, 10_000, 20_000].map((from) => run(folder, program(from))));
  const lines = readInOrder(folder).match(/.+\n/g);
  expect(lines.sort((a, b) => a - b).join('')).toBe(numbers(0, 30_000));
});

test('relative paths are not moved by a later chdir', async () => {
  const folder = logFolder();
  const program = `
    start({ roll: { size: 2, directory: 'old' } });
    fs.mkdirSync('elsewhere');
    process.chdir('elsewhere');
    count(0, 2);`;
  await run(folder, program);
  expect(readFolder(folder)).toEqual({ 'old/app.log.1': '0\n', 'app.log': '1\n' });
});

describe.skipIf(process.platform === 'win32')('limits that the system sets', () => {
  test('a descriptor that the shell has pointed at a file is not rolled', async () => {
    const folder = logFolder();
    const program = "start({ path: '/dev/fd/3', roll: { size: 2 } }); count(0, 3); await tell();";
    expect(await run(folder, program, 'exec 3>out.log')).toMatchObject({ errors: [], delivered: 3 });
    expect(readFolder(folder)).toEqual({ 'out.log': numbers(0, 3) });
  });

  test('rolls and reloads leak no descriptors', async () => {
    const program = `
      for (let n = 0; n < 600; n += 2) {
        start({ roll: { size: 1, keep: 1 } });
        count(n, n + 2);
      }
      await tell();`;
    const folder = logFolder();
    expect(await run(folder, program, 'ulimit -n 100')).toMatchObject({ errors: [] });
    expect(readFolder(folder)).toEqual({ 'app.log.599': '598\n', 'app.log': '599\n' });
  });

  // A limit on file size fails as a full disk does: it takes the bytes that fit, then refuses.
  test('when space runs out in mid-line, no half line stays, and logging resumes once there is room', async () => {
    const folder = logFolder();
    const program = `
      start();
      count(1000, 2000);
      fs.copyFileSync('app.log', 'full.log');
      fs.truncateSync('app.log');
      log.info('again');
      await tell();`;
    const { delivered, dropped, ...result } = await run(folder, program, 'ulimit -f 1');
    expect(result).toEqual({ code: 0, stderr: '', errors: ['EFBIG'], pending: 0 });
    expect(delivered + dropped).toBe(1001);
    expect(readFolder(folder)).toEqual({
      'full.log': numbers(1000, 2000 - dropped),
      'app.log': `{"dropped":${dropped}}\nagain\n`,
    });
  });

  /** Root may write anywhere, so under root the program first becomes an ordinary user. */
  function runAsUser(folder, program) {
    if (isRoot) chownSync(folder, NOBODY, NOBODY);
    return run(folder, `if (${isRoot}) process.setuid(${NOBODY}); ${program}`);
  }

  test('a missing permission is reported once, and logging starts when it is granted', async () => {
    const folder = logFolder('/tmp');
    const program = `
      fs.chmodSync('.', 0o500);
      start();
      count(0, 3);
      fs.chmodSync('.', 0o700);
      count(3, 5);
      await tell();`;
    expect(await runAsUser(folder, program)).toMatchObject({ code: 0, errors: ['EACCES'], dropped: 3 });
    expect(readFolder(folder)).toEqual({ 'app.log': '{"dropped":3}\n3\n4\n' });
  });

  test('without permission to roll, lines go on into the active file', async () => {
    const folder = logFolder('/tmp');
    const program = `
      start({ roll: { size: 4, directory: 'old' } });
      count(0, 1);
      fs.mkdirSync('old');
      fs.chmodSync('.', 0o500);
      count(1, 9);
      fs.chmodSync('.', 0o700);
      await tell();`;
    expect(await runAsUser(folder, program)).toMatchObject({ code: 0, errors: ['EACCES'], dropped: 0 });
    expect(readFolder(folder)).toEqual({ 'app.log': numbers(0, 9) });
  });
});
