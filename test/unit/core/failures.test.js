import { configure, getLogger } from 'stowlog';
import { recordingAppender } from 'stowlog/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');
const fail = () => {
  throw new Error('Broken');
};

test('processors run in order, and undefined filters a record out', () => {
  const append = (text) => (record) => ({ ...record, message: record.message + text });
  const { records } = recordLogs({
    processors: [(record) => (record.level === 'info' ? record : undefined), append('1'), append('2')],
  });
  log.info('a');
  log.warn('b');
  expect(records.map(({ message }) => message)).toEqual(['a12']);
});

test('a processor that throws drops the record', () => {
  const { records, errors } = recordLogs({ processors: [fail] });
  log.info('secret');
  expect(records).toEqual([]);
  expect(errors).toHaveLength(1);
});

test('an appender that throws or rejects does not stop the others', async () => {
  const last = recordingAppender();
  const { errors } = recordLogs({ appenders: [fail, async () => fail(), last] });
  log.info('text');
  expect(last.records).toHaveLength(1);
  await expect.poll(() => errors).toHaveLength(2);
});

test('by default each cause gives one console warning', () => {
  const warn = vi.spyOn(console, 'warn').mockReturnValue();
  onTestFinished(() => warn.mockRestore());
  configure({ appenders: [fail, () => JSON.parse('{')] });
  log.info('one');
  log.info('two');
  expect(warn).toHaveBeenCalledTimes(2);
});

test('logging from inside logging works once and cannot loop', () => {
  const recorder = recordingAppender();
  const { errors } = recordLogs({ appenders: [recorder, () => log.info('echo')] });
  log.info('call');
  expect(recorder.records.map(({ message }) => message)).toEqual(['call', 'echo']);
  expect(errors).toHaveLength(1);
});

test('onError may log, and may throw', () => {
  const recorder = recordingAppender();
  configure({ appenders: [fail, recorder], onError: (error) => log.warn(error) ?? fail() });
  log.info('call');
  expect(recorder.records.map(({ message }) => message)).toEqual(['Error: Broken', 'call']);
});

test('an async onError that logs to a rejecting appender neither loops nor rejects', async () => {
  let calls = 0;
  configure({
    appenders: [async () => fail()],
    onError: async (error) => ++calls < 100 && (log.warn(error) ?? fail()),
  });
  log.info('call');
  await new Promise(setImmediate);
  expect(calls).toBe(1);
});
