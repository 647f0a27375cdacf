// Bundles real usages from the built package, and fails when one is past its budget.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../support/source-aliases.js';

const usages = [
  {
    name: 'A library',
    budget: 1000,
    program: `
      import { getLogger } from 'stowlog';
      getLogger('app').info('Hello');`,
  },
  {
    name: 'Logger and console',
    budget: 4800,
    program: `
      import { configure, getLogger } from 'stowlog';
      configure();
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With remoteAppender',
    budget: 10_000,
    program: `
      import { configure, consoleAppender, getLogger } from 'stowlog';
      import { remoteAppender } from 'stowlog/remote';
      configure({ appenders: [consoleAppender(), remoteAppender({ url: '/logs' })] });
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With capture and filters',
    budget: 12_000,
    program: `
      import { configure, consoleAppender, getLogger } from 'stowlog';
      import { captureErrors } from 'stowlog/browser';
      import { flightRecorder, redact, throttle } from 'stowlog/filters';
      import { remoteAppender } from 'stowlog/remote';
      configure({
        processors: [redact(), throttle({ limit: 5, per: 1000 })],
        appenders: [consoleAppender(), flightRecorder({}, remoteAppender({ url: '/logs' }))],
      });
      captureErrors();
      getLogger('app').info('Hello');`,
  },
];

/** A file belongs to the first part that matches it. */
const parts = {
  'Snapshot of values': /core\/values/,
  'Console line and errors': /core\/text/,
  'Configuration and the write path': /core\/engine/,
  'Loggers, option checks and the host': /core\//,
  'Delivery, with idb-keyval': /remote\/|protocol\/|idb-keyval/,
  'Capture and filters': /browser\/|filters\//,
};

/** Shares the gzip size out in proportion to minified bytes. */
function breakDown({ inputs, bytes: minified }, gzipped) {
  const shares = Object.fromEntries(Object.keys(parts).map((part) => [part, 0]));
  for (const [path, { bytesInOutput }] of Object.entries(inputs)) {
    const part = Object.keys(parts).find((name) => parts[name].test(path));
    if (part) shares[part] += Math.round((bytesInOutput * gzipped) / minified);
  }
  return shares;
}

const table = {};
let shares;
for (const { name, budget, program } of usages) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  table[name] = { bytes, budget };
  shares = breakDown(Object.values(metafile.outputs)[0], bytes);
  if (bytes > budget) {
    console.error(`${name}: ${bytes} bytes is past the budget of ${budget}.`);
    process.exitCode = 1;
  }
}
console.table(table);
console.table(shares);
