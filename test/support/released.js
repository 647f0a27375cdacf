import { readFileSync } from 'node:fs';

/** The script-tag build of the oldest release, which defines the global `stowlog`. */
export const releasedScript = readFileSync(
  new URL('../fixtures/releases/e73cc8b.min.js', import.meta.url),
  'utf8',
);
