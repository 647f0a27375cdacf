// The time of one log call, beside the peers. Each library and kind of call gets a process of its own.
import { getHeapStatistics } from 'node:v8';
import { installPeers, interleave, median, ROUNDS, rounded, runScript } from './measure.js';
import { consoleStyle, peers } from './peers/loggers.js';

const TARGETS = { disabled: 1, message: 0.75, fields: 1, error: 1, child: 0.5 };
const SLICE_MS = 15;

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

async function measure(library, kind) {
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
  if (!calls[kind]) return { ns: 0, bytes: 0 };

  // An app logs other lines too, and the engine optimises for all that it has seen.
  for (let n = 0; n < 2000; n++) calls.message(texts[n & 15]);

  function nsPerCall(count) {
    const start = performance.now();
    for (let n = 0; n < count; n++) call(n);
    return ((performance.now() - start) * 1e6) / count;
  }
  let count = 100;
  for (let warmUp = 0; warmUp < 20; warmUp++) count = Math.ceil((SLICE_MS * 1e6) / nsPerCall(count));
  const ns = median(Array.from({ length: 21 }, () => nsPerCall(count)));

  const before = getHeapStatistics().used_heap_size;
  nsPerCall(10_000);
  return { ns, bytes: (getHeapStatistics().used_heap_size - before) / 10_000, kept: Number(!!kept) };
}

const [, , library, kind] = process.argv;
if (library) console.log(JSON.stringify(await measure(library, kind)));
else {
  installPeers();
  const names = Object.keys(libraries).slice(0, process.env.PINO_ONLY ? 3 : undefined);
  const table = {};
  for (const [each, target] of Object.entries(TARGETS)) {
    const results = await interleave(names, (name) => runScript('calls.js', name, each));
    const cell = ({ ns }) => (ns ? `${rounded(ns)} (${(ns / results.pino.ns).toFixed(2)})` : '');
    table[each] = { target, ...Object.fromEntries(names.map((name) => [name, cell(results[name])])) };
    if (each === 'disabled')
      console.log(`A disabled call allocates ${Math.round(results[names[0]].bytes)} bytes.`);
  }
  console.log(`Nanoseconds a call (÷ pino), medians of ${ROUNDS} rounds`);
  console.table(table);
}
