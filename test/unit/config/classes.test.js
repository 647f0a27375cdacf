// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Log4j files have placeholders of that form.
import { flush, getLogger } from 'stowlog';
import { fromProperties, fromXml } from 'stowlog/config';
import { remoteAppender } from 'stowlog/remote';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadFile, loadWith } from '../../support/load-config.js';
import { appender, part, pattern, refs, root, xml } from '../../support/log4j-xml.js';
import { startReceivingServer } from '../../support/receiving-server.js';

const log = getLogger('shop');
const CONSOLE = 'org.apache.log4j.ConsoleAppender';

function useClock() {
  vi.useFakeTimers({ now: new Date('2026-03-07T12:01Z') });
  onTestFinished(() => vi.useRealTimers());
}

test('a file rolls every five minutes', () => {
  useClock();
  const text = xml(
    appender('file', 'com.example.IntervalAppender', { File: 'app.log', Minutes: 5 }, pattern('%m%n')),
    root('info', 'file'),
  );
  const classes = { 'com.example.IntervalAppender': ({ minutes }) => ({ every: Number(minutes) }) };
  const { logs, problems } = loadFile(text, { classes, timeZone: 'UTC' });
  for (const letter of 'abc') {
    log.info(letter);
    vi.advanceTimersByTime(3 * 60_000);
  }
  expect([logs(), problems]).toEqual([{ 'app.log.2026-03-07-12-00': 'a\nb\n', 'app.log': 'c\n' }, []]);
});

test('a file posts to a receiver, behind its threshold', async () => {
  const { url, messages } = await startReceivingServer();
  const text = [
    'log4j.rootLogger=INFO, remote',
    'log4j.appender.remote=com.example.HttpAppender',
    'log4j.appender.remote.Url=${url}',
    'log4j.appender.remote.Threshold=WARN',
  ];
  const classes = { HttpAppender: ({ url }) => remoteAppender({ url }) };
  const { problems } = loadFile(text.join('\n'), { variables: { url }, classes });
  log.info('a');
  log.warn('b');
  expect(await flush()).toMatchObject({ delivered: 1 });
  expect([messages(), problems]).toEqual([['b'], []]);
});

test('an appender gets its parameters, name, layout and the appenders that it refers to', () => {
  const Own = vi.fn(
    (_, { layout, appenders }) =>
      (record) =>
        appenders[0]({ ...record, message: layout(record) }),
  );
  const own = appender(
    'own',
    'a.Own',
    { Host: 'h', port: '${port}', File: '${unset}/a' },
    pattern('%p %m'),
    refs('out'),
  );
  const source = xml(own, appender('out', CONSOLE, {}, pattern('[%m]')), root('info', 'own'));
  const { printed } = loadWith(fromXml, source, { classes: { Own }, variables: { port: 1 } });
  log.info('a');
  expect(printed).toEqual(['[INFO a]']);
  expect(Own.mock.calls).toEqual([
    [{ Host: 'h', port: '1', File: undefined }, expect.objectContaining({ name: 'own' })],
  ]);
});

test('a layout and a filter', () => {
  const parts = [part('layout', 'a.Tagged', { Tag: '#' }), part('filter', 'a.Not', { Text: 'a' })];
  const classes = {
    Tagged:
      ({ tag }) =>
      ({ message }) =>
        tag + message,
    Not:
      ({ text }) =>
      ({ message }) =>
        message !== text,
  };
  const source = xml(appender('out', CONSOLE, {}, ...parts), root('info', 'out'));
  const { printed, warnings } = loadWith(fromXml, source, { classes });
  for (const letter of 'ab') log.info(letter);
  expect([printed, warnings]).toEqual([['#b'], []]);
});

test.for([
  [
    fromXml,
    xml(
      part('throwableRenderer', 'a.Brief', { mark: '!' }),
      appender('out', CONSOLE, {}, pattern('%m')),
      root('info', 'out'),
    ),
  ],
  [
    fromProperties,
    `log4j.throwableRenderer=a.Brief
     log4j.throwableRenderer.mark=!
     log4j.rootLogger=INFO, out
     log4j.appender.out=${CONSOLE}
     log4j.appender.out.layout=PatternLayout`,
  ],
])('a ThrowableRenderer that returns lines %#', ([read, source]) => {
  expect(loadWith(read, source).warnings).toEqual([expect.stringContaining('unsupported renderer "Brief"')]);
  const Brief =
    ({ mark }) =>
    ({ message }) => [message, mark];
  const { printed, warnings } = loadWith(read, source, { classes: { Brief } });
  log.error('Failed', new Error('No'));
  expect([printed, warnings]).toEqual([['Failed\n\tNo\n\t!'], []]);
});

test.for([
  [
    `simplelog.logFile=app.log
     simplelog.format.debug={5}
     simplelog.rollover=com.example.Own
     simplelog.rollover.bytes=4
     simplelog.rollover.filename=old-{1}`,
    'old-00000001',
  ],
  [
    xml(
      appender(
        'file',
        'org.apache.log4j.rolling.RollingFileAppender',
        { File: 'app.log' },
        pattern('%m'),
        part('rollingPolicy', 'FixedWindowRollingPolicy', { FileNamePattern: 'old-%i' }),
        part('triggeringPolicy', 'com.example.Own', { bytes: 4 }),
      ),
      root('info', 'file'),
    ),
    'old-1',
  ],
])('a RolloverStrategy or a policy %#', ([text, rolled]) => {
  const Own =
    ({ bytes }) =>
    ({ size }) =>
      size >= Number(bytes);
  const { logs, problems } = loadFile(text, { classes: { Own } });
  for (const letter of 'abc') log.info(letter);
  expect([logs(), problems]).toEqual([{ [rolled]: 'a\nb\n', 'app.log': 'c\n' }, []]);
});

test.for([
  [() => remoteAppender({}), 'invalid option "url"'],
  [() => undefined, 'must return an appender or roll options'],
  [async () => () => {}, 'must return an appender or roll options'],
  [() => ({ every: Number.NaN }), 'invalid option "every"'],
])('a function that fails is a warning at its line, and the console stands in %#', ([Own, problem]) => {
  const { printed, problems } = loadFile(xml(appender('own', 'Own', { File: 'a' }), root('info', 'own')), {
    classes: { Own },
  });
  log.info('a');
  expect([problems, printed.length]).toEqual([[expect.stringMatching(`^2: .*${problem}`)], 1]);
});

test('what was made for a refused edit is closed, unless it is in use', () => {
  useClock();
  const closed = [];
  const make = (name) => Object.assign(() => {}, { close: () => closed.push(name) });
  const lasting = make('lasting');
  const classes = { Fresh: ({ id }) => make(id), Lasting: () => lasting };
  const text = (id, level) =>
    xml(appender('a', 'Fresh', { id }), appender('b', 'Lasting'), root(level, 'a', 'b'));
  const { save } = loadFile(text('first', 'info'), { classes, reload: true });
  for (const edit of [text('refused', 'loud'), text('second', 'info')]) {
    save(edit);
    vi.advanceTimersByTime(2000);
  }
  expect(closed).toEqual(['refused', 'first']);
});
