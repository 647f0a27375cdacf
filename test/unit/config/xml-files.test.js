import { getLogger } from 'stowlog';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { loadFile } from '../../support/load-config.js';
import { appender, part, pattern, root, xml } from '../../support/log4j-xml.js';

const log = getLogger('shop');
const DAY_MS = 86_400_000;

beforeEach(() => vi.useFakeTimers({ now: new Date('2026-03-07T12:00Z') }));
afterEach(() => vi.useRealTimers());

/** Logs a line for each letter, with a pause after each. */
function write(letters, pause = 0) {
  for (const letter of letters) {
    log.info(letter);
    vi.advanceTimersByTime(pause);
  }
}

describe('rolling policies', () => {
  const ROLLING = 'org.apache.log4j.rolling.';
  const rolling = (type, values) => part('rollingPolicy', `${ROLLING}${type}RollingPolicy`, values);
  const bySize = part('triggeringPolicy', `${ROLLING}SizeBasedTriggeringPolicy`, { MaxFileSize: 2 });
  const start = (values, ...policies) =>
    loadFile(
      xml(
        appender('file', `${ROLLING}RollingFileAppender`, values, ...policies, pattern('%m')),
        root('info', 'file'),
      ),
      {
        timeZone: 'UTC',
      },
    );

  test.for([
    [
      { File: 'app.log' },
      { FileNamePattern: 'old/app.%d.log' },
      { 'old/app.2026-03-07.log': 'a\n', 'app.log': 'b\n' },
    ],
    [
      {},
      { ActiveFileName: 'logs/100%.log', fileNamePattern: '%d{MMdd}.log' },
      { '0307.log': 'a\n', 'logs/100%.log': 'b\n' },
    ],
    [{}, { FileNamePattern: '%d{yyyy/MM}/%d{dd}.log' }, { '2026/03/07.log': 'a\n', '2026/03/08.log': 'b\n' }],
    [{}, { FileNamePattern: '%d{dd}{GMT+13}.log' }, { '08.log': 'a\n', '09.log': 'b\n' }],
  ])('TimeBasedRollingPolicy with %j and %j', ([values, policy, files]) => {
    const { logs, problems } = start(values, rolling('TimeBased', policy));
    write('ab', DAY_MS);
    expect([logs(), problems]).toEqual([files, []]);
  });

  test('FixedWindowRollingPolicy with SizeBasedTriggeringPolicy', () => {
    const window = rolling('FixedWindow', { FileNamePattern: 'app.%i.log', MaxIndex: 2 });
    const { logs, problems } = start({ File: 'app.log' }, window, bySize);
    write('abcd');
    expect([logs(), problems]).toEqual([{ 'app.log': 'd\n', 'app.1.log': 'c\n', 'app.2.log': 'b\n' }, []]);
  });

  test('with no active file, the lowest index is the active one', () => {
    const window = rolling('FixedWindow', { FileNamePattern: 'app.%i', MinIndex: 0, MaxIndex: 2 });
    const { logs, problems } = start({}, window, bySize);
    write('abcd');
    expect([logs(), problems]).toEqual([{ 'app.0': 'd\n', 'app.1': 'c\n', 'app.2': 'b\n' }, []]);
  });

  test('a properties file has them too', () => {
    const lines = [
      `=${ROLLING}RollingFileAppender`,
      '.layout=PatternLayout',
      '.RollingPolicy=TimeBasedRollingPolicy',
      '.RollingPolicy.FileNamePattern=%d.log',
    ];
    const text = ['log4j.rootLogger=INFO, file', ...lines.map((line) => `log4j.appender.file${line}`)].join(
      '\n',
    );
    const { logs, problems } = loadFile(text, { timeZone: 'UTC' });
    write('ab', DAY_MS);
    expect([logs(), problems]).toEqual([{ '2026-03-07.log': 'a\n', '2026-03-08.log': 'b\n' }, []]);
  });

  test.for([
    [
      'not compressed',
      [rolling('TimeBased', { FileNamePattern: '%d.gz' })],
      { '2026-03-07': 'a\n', app: 'b\n' },
    ],
    [
      'one folder',
      [rolling('TimeBased', { FileNamePattern: 'old/%d{MM/dd}/x' })],
      { 'old/03-07-x': 'a\n', app: 'b\n' },
    ],
    ['needs a date', [rolling('TimeBased', { FileNamePattern: 'old' })], { app: 'a\nb\n' }],
    ['never rolls', [rolling('FixedWindow', { FileNamePattern: '%i' })], { app: 'a\nb\n' }],
    [
      'numbered from 1',
      [rolling('FixedWindow', { FileNamePattern: 'x%i', MinIndex: 3 }), bySize],
      { x1: 'a\n', app: 'b\n' },
    ],
    [
      'unsupported policy "OwnRollingPolicy"',
      [rolling('Own', { a: 1 }), bySize],
      { 'app.1': 'a\n', app: 'b\n' },
    ],
  ])('where ours differ, a warning says "%s" and no line is lost', ([problem, policies, files]) => {
    const { logs, problems } = start({ File: 'app' }, ...policies);
    write('ab', DAY_MS);
    expect(logs()).toEqual(files);
    expect(problems).toContainEqual(expect.stringContaining(problem));
  });
});

describe('reloading', () => {
  const at = (level) =>
    xml(
      appender('file', 'org.apache.log4j.FileAppender', { File: 'app.log', Append: false }, pattern('%m')),
      root(level, 'file'),
    );

  test('follows edits, refuses a malformed one, and goes from one syntax to the other', () => {
    const { logs, errors, save } = loadFile(at('warn'), { reload: true });
    const edit = (text) => {
      save(text);
      vi.advanceTimersByTime(5000);
    };
    write('a');
    edit(at('info'));
    write('b');
    edit(at('off').replace('</root>', ''));
    write('c');
    edit('<Configuration/>');
    write('d');
    expect(logs()).toEqual({ 'app.log': 'b\nc\nd\n' });
    expect(errors).toEqual([
      'kept the old configuration: config, line 4, column 1: Missing end tag for element root',
      expect.stringContaining('this is a Log4j 2 file'),
    ]);
    edit('log4j.rootLogger=DEBUG');
    expect(log.wouldLog('debug')).toBe(true);
  });

  test('a malformed file at start-up throws, and changes nothing', () => {
    loadFile(at('debug'));
    expect(() => loadFile('<log4j:configuration>')).toThrow(/config, line 1, column 22/);
    expect(log.wouldLog('debug')).toBe(true);
  });
});
