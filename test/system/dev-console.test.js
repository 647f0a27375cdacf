import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { findProgram } from '../support/find-program.js';
import { root } from '../support/source-aliases.js';

const PROGRAM = `
  const { configure, devConsole, getLogger } = require('stowlog');
  configure({ appenders: [devConsole()] });
  getLogger('app').info('Hello', { count: 12 });`;

function print(env, { isTerminal }) {
  const options = {
    cwd: root,
    encoding: 'utf8',
    env: { NODE: process.execPath, PROGRAM, TERM: 'xterm', ...env },
  };
  return isTerminal
    ? execFileSync(script, ['-qec', '"$NODE" -e "$PROGRAM"', '/dev/null'], options)
    : execFileSync(process.execPath, ['-e', PROGRAM], options);
}

/** util-linux's `script` gives a program a real terminal. */
const script = process.platform === 'linux' && findProgram('SCRIPT_BIN', ['script']);

test.for([
  ['a terminal', {}, true, true],
  ['a terminal with NO_COLOR', { NO_COLOR: '1' }, true, false],
  ['a dumb terminal', { TERM: 'dumb' }, true, false],
  ['a pipe', {}, false, false],
  ['a pipe with FORCE_COLOR', { FORCE_COLOR: '1' }, false, true],
])('colours in %s', ([, env, isTerminal, hasColours], { skip }) => {
  skip(isTerminal && !script);
  const output = print(env, { isTerminal });
  expect(output).toContain(hasColours ? '\x1b[33m12\x1b[0m' : 'Hello { count: 12 }');
  expect(output.includes('\x1b')).toBe(hasColours);
});
