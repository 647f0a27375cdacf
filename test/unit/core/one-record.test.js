import { getLogger } from 'stowlog';
import { captureConsole } from 'stowlog/browser';
import { withLogging } from 'stowlog/edge';
import { afterEach, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => vi.unstubAllGlobals());

const throwing = (error) => withLogging(() => Promise.reject(error));
const ways = {
  handler: (error) => throwing(error)().catch(() => {}),
  nested: (error) => withLogging(throwing(error))().catch(() => {}),
  console: (error) => console.error('Failed:', error),
  hook: (error) => getLogger('hook').errorException(error),
  other: (error) => getLogger('other').errorException(error),
  message: (error) => getLogger('message').error('Failed', error),
  warning: (error) => getLogger('warning').warnException(error),
};

test.each([
  ['handler hook', 'stowlog.edge'],
  ['hook console handler', 'hook'],
  ['nested', 'stowlog.edge'],
  ['handler hook handler hook', 'stowlog.edge stowlog.edge'],
  ['hook hook other', 'hook hook other'],
  ['handler message', 'stowlog.edge message'],
  ['warning handler', 'warning stowlog.edge'],
])('an error that passes "%s" is logged by "%s"', async (path, loggers) => {
  vi.stubGlobal('console', { error() {}, log() {} });
  const { records } = recordLogs();
  captureConsole();
  const error = new Error('Out of stock');
  for (const way of path.split(' ')) await ways[way](error);
  expect(records.map(({ logger }) => logger).join(' ')).toBe(loggers);
});
