// Bundles real usages from the built package, and fails when one is past its budget.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { root } from '../support/source-aliases.js';
import { bundleOptions, gzippedSize, usages } from './usages.js';

const EARLY_BUDGET = 1000;

/** A file belongs to the first part that matches it. */
const parts = {
  'Configuration, values and the write path': /core\/engine/,
  'Loggers, option checks and the host': /core\//,
  'Delivery and the black box': /remote\/|protocol\/|idb-keyval/,
  'Captures and the page’s context': /browser\//,
  Filters: /filters\//,
  startLogging: /app\//,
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

function hold(name, bytes, budget) {
  table[name] = { bytes, budget };
  if (bytes <= budget) return;
  console.error(`${name}: ${bytes} bytes is past the budget of ${budget}.`);
  process.exitCode = 1;
}

let shares;
for (const usage of usages) {
  const { outputFiles, metafile } = await build({ ...bundleOptions(usage), metafile: true });
  const bytes = gzippedSize(outputFiles[0].contents);
  hold(usage.name, bytes, usage.budget);
  shares = breakDown(Object.values(metafile.outputs)[0], bytes);
}
hold('early.js', gzippedSize(readFileSync(`${root}dist/early.js`)), EARLY_BUDGET);
console.table(table);
console.table(shares);
