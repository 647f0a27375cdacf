import { createLogging, flush, getLogger, setContext, setLevels, withContext } from 'stowlog';
import { flightRecorder, redact, throttle } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';
import { recordingAppender } from 'stowlog/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { bundle } from '../../support/bundle.js';
import { startEndpoint } from '../../support/endpoint.js';
import { recordLogs } from '../../support/record-logs.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

function startWidget(config) {
  const appender = recordingAppender();
  const errors = [];
  const logging = createLogging({ appenders: [appender], onError: (error) => errors.push(error), ...config });
  return { ...logging, log: logging.getLogger('app'), records: appender.records, errors };
}

test('a widget and its host keep their records, levels, processors and context apart', () => {
  const host = recordLogs({ level: 'info', processors: [redact()] });
  const widget = startWidget({ level: 'debug', context: { app: 'chat' } });
  setContext({ user: 'ann' });
  setLevels({ level: 'fatal', levels: { app: 'info' } });
  widget.setContext({ room: 7 });
  widget.setLevels({ levels: { app: 'verbose' } });
  withContext({ host: 1 }, () =>
    widget.withContext({ widget: 1 }, () => {
      getLogger('app').info('login', { password: 'abc' });
      getLogger('app').verbose('unheard');
      widget.log.verbose('typing');
    }),
  );
  const parts = ({ records }) => records.map(({ message, fields, context }) => [message, fields, context]);
  expect(parts(host)).toEqual([['login', { host: 1, password: '[Redacted]' }, { user: 'ann' }]]);
  expect(parts(widget)).toEqual([['typing', { widget: 1 }, { app: 'chat', room: 7 }]]);
});

test('it has no default appender, and an app that only posts carries no text layout', async () => {
  const info = vi.spyOn(console, 'info');
  const logging = createLogging({});
  logging.configure();
  logging.getLogger('app').info('unheard');
  expect(info).not.toHaveBeenCalled();
  expect(await bundle("export { configure } from 'stowlog'")).toContain('Caused by');
  expect(await bundle("export { createLogging } from 'stowlog'")).not.toContain('Caused by');
  expect(() => createLogging({ level: 'loud' })).toThrow('unknown level');
});

test("a throttle's count goes to the widget, even when it comes from a timer", () => {
  vi.useFakeTimers();
  const host = recordLogs();
  const step = throttle({ limit: 1 });
  const widget = startWidget({ processors: [step] });
  for (let index = 0; index < 3; index++) widget.log.info('typing');
  vi.runAllTimers();
  expect([host.records, widget.records[1].fields]).toEqual([[], { throttled: 2 }]);
});

test("failures go to the widget's onError, and each flushes only its own", async () => {
  const host = recordLogs();
  const endpoint = await startEndpoint();
  endpoint.behave = () => 404;
  const rejecting = async () => JSON.parse('{');
  const widget = startWidget({
    level: 'debug',
    appenders: [remoteAppender({ url: endpoint.url, interval: 60_000 }), flightRecorder({}, rejecting)],
  });
  widget.log.debug('held');
  expect([await flush(), endpoint.requests]).toEqual([{ delivered: 0, pending: 0, dropped: 0 }, []]);
  widget.log.error('failed');
  widget.log.db('loud');
  for (let index = 0; index < 3; index++) expect(await widget.flush()).toMatchObject({ pending: 2 });
  expect(widget.errors.map(({ name }) => name).sort()).toEqual([
    'Error',
    'SyntaxError',
    'SyntaxError',
    'TypeError',
  ]);
  expect(host.errors).toEqual([]);
});
