import { configure, setLevels } from 'stowlog';
import { recordingAppender } from 'stowlog/testing';
import { expect } from 'vitest';

/** Starts from a clean configuration with every level on. Returns the live lists of records and failures. */
export function recordLogs(config) {
  const appender = recordingAppender();
  const errors = [];
  setLevels();
  configure({
    level: 'ludicrous',
    context: {},
    appenders: [appender],
    onError: (error) => errors.push(error),
    ...config,
  });
  return { records: appender.records, errors };
}

/** The one record of a log call, which must return nothing and report no failure. */
export function recordOf(call, config) {
  const { records, errors } = recordLogs(config);
  expect(call()).toBeUndefined();
  expect(errors).toEqual([]);
  expect(records).toHaveLength(1);
  return records[0];
}
