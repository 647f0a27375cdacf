import { configure, setLevels } from 'stowlog';
import { recordingAppender } from 'stowlog/testing';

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
