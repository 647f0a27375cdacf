// A million lines into files. Every subject hands each line to the system before its call returns, and none
// calls fsync. Only stowlog rolls. ROUNDS and RECORDS come from the environment.
import assert from 'node:assert/strict';
import { mkdtempSync, openSync, readdirSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installPeers, interleave, ROUNDS, rounded, runScript } from './measure.js';

const STAGES = 10;
const LINES_A_STAGE = Math.ceil((process.env.RECORDS ?? 1_000_000) / STAGES);
const LINES = LINES_A_STAGE * STAGES;
const MIB = 1024 ** 2;

async function stowlog(path, layout) {
  const { configure, getLogger } = await import('stowlog');
  const { fileAppender } = await import('stowlog/node');
  configure({ appenders: [fileAppender({ path, layout, roll: { size: '10M', every: 'day' } })] });
  const log = getLogger('shop.Cart');
  return (count) => log.info('Added to the cart', { sku: 'A1', count });
}

const subjects = {
  'stowlog, JSON': async (path) => stowlog(path, (await import('stowlog/layouts')).jsonLayout()),
  'stowlog, text': (path) => stowlog(path),
  pino(path) {
    const pino = createRequire(new URL('peers/', import.meta.url))('pino');
    const log = pino({ base: { name: 'shop.Cart' } }, pino.destination({ dest: path, sync: true }));
    return (count) => log.info({ sku: 'A1', count }, 'Added to the cart');
  },
  // What the system call costs with no logger in front of it.
  'writeSync alone'(path) {
    const fd = openSync(path, 'a');
    const line = `${'x'.repeat(120)}\n`;
    return () => writeSync(fd, line);
  },
};

function countLines(path) {
  const bytes = readFileSync(path);
  let count = 0;
  for (let at = bytes.indexOf('\n'); at >= 0; at = bytes.indexOf('\n', at + 1)) count++;
  return count;
}

/** Never yields to the event loop, so anything that a subject queues shows in its memory. */
async function measure(subject, folder) {
  const log = await subjects[subject](join(folder, 'app.log'));
  const result = { ms: 0, cpu: 0 };
  for (let stage = 1, count = 0; stage <= STAGES; stage++) {
    const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
    while (count < stage * LINES_A_STAGE) log(count++);
    result.ms += performance.now() - start;
    const { user, system } = process.cpuUsage(cpuBefore);
    result.cpu += user + system;
    globalThis.gc();
    const { heapUsed, external, rss } = process.memoryUsage();
    result[`live${stage}`] = heapUsed + external;
    result[`rss${stage}`] = rss;
  }
  const counts = readdirSync(folder).map((name) => countLines(join(folder, name)));
  assert.equal(
    counts.reduce((sum, count) => sum + count),
    LINES,
  );
  return { ...result, files: counts.length };
}

function print(results) {
  const table = (row) =>
    console.table(Object.fromEntries(Object.entries(results).map(([name, result]) => [name, row(result)])));
  const overTime = (kind) => (result) =>
    Object.fromEntries(
      [1, 2, 4, 6, 8, 10].map((stage) => [`${stage}0%`, rounded(result[kind + stage] / MIB)]),
    );

  console.log(`${LINES.toLocaleString('en')} lines to files, medians of ${ROUNDS} rounds`);
  table(({ ms, cpu, files }) => ({
    files,
    ms: rounded(ms),
    'ns a line': rounded((ms * 1e6) / LINES),
    'time ÷ pino': rounded(ms / results.pino.ms),
    'CPU ÷ pino': rounded(cpu / results.pino.cpu),
  }));
  console.log('MiB of heap and buffers in use after a collection, as the run goes on');
  table(overTime('live'));
  console.log('MiB resident');
  table(overTime('rss'));
}

const [, , subject] = process.argv;
if (subject) {
  const folder = mkdtempSync(join(tmpdir(), 'stowlog-bench-'));
  try {
    console.log(JSON.stringify(await measure(subject, folder)));
  } finally {
    rmSync(folder, { recursive: true });
  }
} else {
  installPeers();
  print(await interleave(Object.keys(subjects), (name) => runScript('files.js', name)));
}
