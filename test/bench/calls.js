// The time of one log call, beside the peers. Each library and kind of call gets a process of its own.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { getHeapStatistics } from 'node:v8';
import { holdTo, installPeers, interleave, ROUNDS, rounded } from './measure.js';
import { consoleStyle, peers } from './peers/loggers.js';

/** For the JSON line, as time ÷ pino's. */
const BUDGETS = { disabled: 1, message: 0.7, fields: 0.9, error: 0.95, child: 0.5 };
const SLICE_MS = 10;
/** A shared machine's speed changes from second to second, so rounds are short and many. */
const SLICES = ROUNDS * 40;
/** Few enough that no collection would hide an allocation. */
const ALLOCATION_CALLS = 50_000;

async function stowlog(consume, layout) {
  const { configure, getLogger } = await import('stowlog');
  configure({ appenders: [(record) => consume(layout(record))] });
  const log = getLogger('shop.Cart');
  return { ...consoleStyle(log), child: (fields) => log.child(fields) };
}

const libraries = {
  'stowlog, JSON': async (consume) => stowlog(consume, (await import('stowlog/layouts')).jsonLayout()),
  'stowlog, text': async (consume) => stowlog(consume, (await import('stowlog')).simpleLayout()),
  ...peers,
};

/** Warms up, and returns a function that measures one short slice of calls. */
async function prepare(library, kind) {
  let kept;
  // Measuring the bytes makes V8 flatten the line, as a real write would.
  const calls = await libraries[library]((line) => {
    kept = Buffer.byteLength(line);
  });
  const texts = Array.from({ length: 16 }, (_, index) => `Added item ${index} to the cart`);
  const errors = texts.map((_, index) => new Error(`Item ${index} is out of stock`));
  const call = {
    disabled: calls.disabled,
    message: (n) => calls.message(texts[n & 15]),
    fields: (n) =>
      calls.fields(texts[n & 15], {
        sku: texts[n & 7],
        count: n,
        price: (n & 255) / 4,
        gift: n % 2 === 0,
        user: texts[n & 3],
      }),
    error: (n) => calls.error(texts[n & 15], errors[n & 15]),
    child: (n) => {
      kept = calls.child({ request: n });
    },
  }[kind];
  if (!calls[kind]) return () => ({ ns: 0, bytes: 0 });

  // An app logs other lines too, and the engine optimises for all that it has seen.
  for (let n = 0; n < 2000; n++) calls.message(texts[n & 15]);

  function nsPerCall(count) {
    const start = performance.now();
    for (let n = 0; n < count; n++) call(n);
    return ((performance.now() - start) * 1e6) / count;
  }
  let count = 100;
  for (let warmUp = 0; warmUp < 20; warmUp++) count = Math.ceil((SLICE_MS * 1e6) / nsPerCall(count));

  const before = getHeapStatistics().used_heap_size;
  if (kind === 'disabled') nsPerCall(ALLOCATION_CALLS);
  const bytes = (getHeapStatistics().used_heap_size - before) / ALLOCATION_CALLS;
  return () => ({ ns: nsPerCall(count), bytes, kept: Number(!!kept) });
}

async function compare(names, kind) {
  const processes = {};
  for (const name of names) {
    processes[name] = fork(process.argv[1], [name, kind]);
    await once(processes[name], 'message');
    // Virtual cores differ in speed, so where `taskset` exists all share one.
    spawnSync('taskset', ['-pc', '0', `${processes[name].pid}`]);
  }
  const slice = async (name) => processes[name].send('go') && (await once(processes[name], 'message'))[0];
  const results = await interleave(names, slice, SLICES, ({ ns }, { pino }) => ({ ratio: ns / pino.ns }));
  for (const child of Object.values(processes)) child.disconnect();
  return results;
}

const [, , library, kind] = process.argv;
if (library) {
  const measureSlice = await prepare(library, kind);
  process.on('message', () => process.send(measureSlice())).send('ready');
} else {
  installPeers();
  const names = Object.keys(libraries);
  const table = {};
  for (const [each, budget] of Object.entries(BUDGETS)) {
    const results = await compare(names, each);
    const { pino, 'stowlog, JSON': ours } = results;
    const cell = ({ ns, ratio }) => (ns ? `${rounded(ns)} (${ratio.toFixed(2)})` : '');
    table[each] = { budget, ...Object.fromEntries(names.map((name) => [name, cell(results[name])])) };
    holdTo(budget, ours.ratio, each);
    if (each === 'disabled')
      console.log(`Heap bytes a disabled call: ${ours.bytes.toFixed(1)}, pino ${pino.bytes.toFixed(1)}`);
  }
  console.log(`Nanoseconds a call (÷ pino), medians of ${SLICES} rounds`);
  console.table(table);
}
