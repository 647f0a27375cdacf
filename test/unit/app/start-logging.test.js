import { getLogger } from 'stowlog';
import { startLogging } from 'stowlog/app';
import { captureClicks, captureNavigation, captureRequests } from 'stowlog/browser';
import { blackBox, remoteAppender } from 'stowlog/remote';
import { expect, test } from 'vitest';
import { startEndpoint } from '../../support/endpoint.js';
import { recordLogs } from '../../support/record-logs.js';

test('on a server it leaves the configuration and fetch alone', () => {
  const { records } = recordLogs();
  const before = fetch;
  const { setConsent, stop } = startLogging({ url: '/logs', app: 'shop' });
  const undos = [captureRequests(), captureNavigation(), captureClicks()];
  expect(fetch).toBe(before);
  setConsent('denied');
  for (const undo of [stop, ...undos]) undo();
  getLogger('app').info('Hello');
  expect(records).toMatchObject([{ message: 'Hello', context: {} }]);
});

test('outside a page a black box is a flight recorder', async () => {
  const endpoint = await startEndpoint();
  const box = blackBox({ keep: 1 }, remoteAppender({ url: endpoint.url }));
  recordLogs({ appenders: [box] });
  const log = getLogger('app');
  log.debug('forgotten');
  log.debug('held');
  log.error('failed');
  await box.flush();
  expect(endpoint.messages()).toEqual(['held', 'failed']);
});

test.each([
  [() => startLogging({}), '"url"'],
  [() => startLogging({ url: '/logs', release: '1' }), 'unknown option "release"'],
  [() => startLogging({ url: '/logs', level: 'loud' }), '"loud"'],
  [() => startLogging({ url: '/logs', redact: { keys: 'ssn' } }), '"keys"'],
  [() => startLogging({ url: '/logs', ignore: [1] }), '"ignore"'],
  [() => captureRequests({ propagate: ['api.example.com'] }), '"propagate"'],
  [() => blackBox({}, () => {}), '"appender"'],
])('a wrong option is named: %s', (act, message) => {
  expect(act).toThrow(message);
});
