// Real programs on the built package, and the most that each may weigh.
import { gzipSync } from 'node:zlib';
import { root } from '../support/source-aliases.js';

export const usages = [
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
  {
    name: 'startLogging',
    budget: 14_000,
    program: `
      import { getLogger } from 'stowlog';
      import { startLogging } from 'stowlog/app';
      startLogging({ url: '/logs', app: 'shop', version: '1.4.0' });
      getLogger('app').info('Hello');`,
  },
];

export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length;

export const bundleOptions = ({ program }) => ({
  stdin: { contents: program, resolveDir: root },
  bundle: true,
  minify: true,
  format: 'esm',
  write: false,
});
