// Bundles real usages from the built package, and fails when one is past its budget.
import { build } from 'esbuild';
import { bundleOptions, gzippedSize, usages } from './usages.js';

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
for (const usage of usages) {
  const { name, budget } = usage;
  const { outputFiles, metafile } = await build({ ...bundleOptions(usage), metafile: true });
  const bytes = gzippedSize(outputFiles[0].contents);
  table[name] = { bytes, budget };
  shares = breakDown(Object.values(metafile.outputs)[0], bytes);
  if (bytes > budget) {
    console.error(`${name}: ${bytes} bytes is past the budget of ${budget}.`);
    process.exitCode = 1;
  }
}
console.table(table);
console.table(shares);
