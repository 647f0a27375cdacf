// Bundles real usages from the built package, and fails when one is over its budget.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../support/source-aliases.js';

const usages = [
  {
    name: 'Logger and console',
    budget: 2700,
    program: `
      import { configure, getLogger } from 'stowlog';
      configure();
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With remoteAppender',
    budget: 5800,
    program: `
      import { configure, consoleAppender, getLogger } from 'stowlog';
      import { remoteAppender } from 'stowlog/remote';
      configure({ appenders: [consoleAppender(), remoteAppender({ url: '/logs' })] });
      getLogger('app').info('Hello');`,
  },
  {
    name: 'With capture and filters',
    budget: 7800,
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

for (const { name, budget, program } of usages) {
  const { outputFiles } = await build({
    stdin: { contents: program, resolveDir: root },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const bytes = gzipSync(outputFiles[0].contents, { level: 9 }).length;
  console.log(`${name.padEnd(26)}${bytes} of ${budget} bytes${bytes > budget ? ', over budget' : ''}`);
  if (bytes > budget) process.exitCode = 1;
}
