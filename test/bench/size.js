// Bundles real usages from the built package. None is within its budget yet, so this prints the distance
// and fails when one grows past its ceiling. A ceiling comes down when the size does.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../support/source-aliases.js';

const usages = [
  {
    name: 'Logger and console',
    budget: 2700,
    ceiling: 4550,
    program: `
      import { configure, getLogger } from 'stowlog';
      configure();
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With remoteAppender',
    budget: 5800,
    ceiling: 9600,
    program: `
      import { configure, consoleAppender, getLogger } from 'stowlog';
      import { remoteAppender } from 'stowlog/remote';
      configure({ appenders: [consoleAppender(), remoteAppender({ url: '/logs' })] });
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With capture and filters',
    budget: 7800,
    ceiling: 11_450,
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
  'Snapshot of values': /core\/(snapshot|describe|budget)/,
  'Console line and errors': /core\/(simple-layout|console|render|escape|format)/,
  'Configuration and option checks': /core\/(configure|check|rules|levels|runtime)|remote\/options/,
  'Loggers and dispatch': /core\//,
  'Outbox, with idb-keyval': /remote\/(outbox|database|claims|evict|chunk|intake|ledger)|idb-keyval/,
  'Sending and retrying': /remote\//,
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
for (const { name, budget, ceiling, program } of usages) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: program, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  table[name] = { bytes, budget, 'over budget': Math.max(bytes - budget, 0), ceiling };
  shares = breakDown(Object.values(metafile.outputs)[0], bytes);
  if (bytes > ceiling) {
    console.error(`${name}: ${bytes} bytes is past the ceiling of ${ceiling}.`);
    process.exitCode = 1;
  }
}
console.table(table);
console.table(shares);
