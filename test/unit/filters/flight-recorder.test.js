import { flush, getLogger, setLevels } from 'stowlog';
import { flightRecorder } from 'stowlog/filters';
import { expect, test } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');

function setUp(options) {
  const sent = [];
  const append = ({ message }) => {
    if (message === 'poison') throw new Error('Refused');
    sent.push(message);
  };
  return { sent, ...recordLogs({ trace: true, appenders: [flightRecorder(options, append)] }) };
}

test('holds detail until an error, sends it in order, and starts again', async () => {
  const { sent } = setUp({});
  log.entry('a');
  log.info('info');
  log.verbose('b');
  log.warn('warn');
  await flush();
  expect(sent.splice(0)).toEqual(['info', 'warn']);
  log.error('error');
  log.debug('c');
  log.fatal('fatal');
  expect(sent).toEqual(['a', 'b', 'error', 'c', 'fatal']);
});

test('keeps the last 100', () => {
  const { sent } = setUp({});
  for (let step = 0; step < 250; step++) log.debug(step);
  log.error('error');
  expect(sent).toEqual([...Array.from({ length: 100 }, (_, index) => `${150 + index}`), 'error']);
});

test('takes keep, below and trigger, and never holds a trigger', () => {
  const { sent } = setUp({ keep: 2, below: 'fatal', trigger: 'warn' });
  for (const message of ['a', 'b', 'c']) log.info(message);
  log.warn('warn');
  expect(sent).toEqual(['b', 'c', 'warn']);
});

test('a held record that fails costs no other', () => {
  const { sent, errors } = setUp({});
  log.debug('poison');
  log.debug('fine');
  log.error('error');
  expect(sent).toEqual(['fine', 'error']);
  expect(errors).toEqual([new Error('Refused')]);
});

test('a wrong option is named', () => {
  expect(() => setUp({ keep: 0 })).toThrow('"keep"');
  expect(() => setUp({ trigger: 'panic' })).toThrow('"panic"');
});

test.each([
  [{ level: 'verbose' }, ['entry', 'debug', 'verbose', 'other']],
  [{ levels: { app: 'debug' } }, ['entry', 'debug']],
  [{ traces: { app: true } }, ['entry']],
  [{ levels: { app: 'info', elsewhere: 'verbose' } }, []],
  [undefined, []],
])('what the live rule %j turns on passes at once', (rules, expected) => {
  const { sent } = setUp({});
  setLevels(rules);
  log.entry('entry');
  log.debug('debug');
  log.verbose('verbose');
  getLogger('other').debug('other');
  expect(sent).toEqual(expected);
});
