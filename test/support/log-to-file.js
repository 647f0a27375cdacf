import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { getLogger } from 'stowlog';
import { fileAppender } from 'stowlog/node';
import { onTestFinished, vi } from 'vitest';
import { logFolder, readFolder } from './log-folder.js';
import { recordLogs } from './record-logs.js';

const messageOnly = (record) => record.message;

/** Logs bare messages to `path` in a new folder that holds `existing`. The clock moves only when it is set. */
export function logToFile({ path = 'app.log', ...options } = {}, existing = {}) {
  const folder = logFolder();
  for (const [name, text] of Object.entries(existing)) writeFileSync(join(folder, name), text);
  vi.setSystemTime(Date.now());
  onTestFinished(() => vi.useRealTimers());

  function newAppender(changes) {
    const appender = fileAppender({ path: join(folder, path), layout: messageOnly, ...options, ...changes });
    onTestFinished(appender.close);
    return appender;
  }
  const appender = newAppender();
  const { errors } = recordLogs({ appenders: [appender] });
  const { info } = getLogger('app');

  return {
    folder,
    appender,
    newAppender,
    errors,
    files: () => readFolder(folder),
    log(...messages) {
      for (const message of messages) info(message);
    },
    logAt(time, message) {
      vi.setSystemTime(time);
      info(message);
    },
  };
}
