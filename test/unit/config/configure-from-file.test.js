// biome-ignore-all lint/suspicious/noTemplateCurlyInString: properties files have placeholders of that form.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { configure, getLogger, setContext } from 'stowlog';
import { configureFromFile } from 'stowlog/node';
import { recordingAppender } from 'stowlog/testing';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { root } from '../../support/source-aliases.js';

const log = getLogger('shop');
let dir;

beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'stowlog-'));
  vi.useFakeTimers({ now: new Date('2026-03-07T12:00Z') });
});

afterEach(() => {
  configure({ appenders: [] });
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  rmSync(dir, { recursive: true });
});

const save = (lines, name = 'main.properties') => writeFileSync(join(dir, name), lines.join('\n'));

function start(lines, options) {
  const warnings = [];
  const errors = [];
  save(lines);
  const stop = configureFromFile(join(dir, 'main.properties'), {
    variables: { dir },
    onWarning: ({ message }) => warnings.push(message.replaceAll(join(dir, '/'), '')),
    onError: ({ message }) => errors.push(message),
    ...options,
  });
  return { warnings, errors, stop };
}

function edit(lines, name) {
  save(lines, name);
  vi.advanceTimersByTime(2000);
}

/** The text of every log file, by name. */
const logs = () =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true })
      .filter((name) => name.includes('.log'))
      .map((name) => [name, readFileSync(join(dir, name), 'utf8')]),
  );

const TO_FILE = ['simplelog.logFile=${dir}/app.log', 'simplelog.format.debug={5}'];

describe('Simple Log', () => {
  test('a file can have a date in its name, start empty and be copied to the console', () => {
    const out = vi.spyOn(console, 'log').mockImplementation(() => {});
    save(['old'], '100%-2026-03.log');
    const { warnings } = start([
      ...TO_FILE,
      'simplelog.logFile=${dir}/100%-{0,date,yyyy-MM}.log',
      'simplelog.logFile.append=false',
      'simplelog.logFile.andConsole=true',
      'simplelog.console=System.out',
    ]);
    log.error('a');
    expect([logs(), out.mock.calls, warnings]).toEqual([{ '100%-2026-03.log': 'a\n' }, [['a']], []]);
  });

  test('interpretName=false takes the name as it is', () => {
    start([...TO_FILE, 'simplelog.logFile=${dir}/{0}.log', 'simplelog.logFile.interpretName=false']);
    log.info('a');
    expect(logs()).toEqual({ '{0}.log': 'a\n' });
  });

  test('rolls by size', () => {
    const { warnings } = start([
      ...TO_FILE,
      'simplelog.rollover=fileSize',
      'simplelog.rollover.fileSize.size=4b',
      'simplelog.rollover.period=5',
    ]);
    for (const letter of 'abcde') log.info(letter);
    expect(logs()).toEqual({ '00000001-app.log': 'a\nb\n', '00000002-app.log': 'c\nd\n', 'app.log': 'e\n' });
    expect(warnings).toEqual([]);
  });

  test('rolls at a time of day in a zone, into a directory', () => {
    start([
      ...TO_FILE,
      'simplelog.rollover=timeOfDay',
      'simplelog.rollover.timeOfDay.time=18:00',
      'simplelog.rollover.timeOfDay.timezone=Asia/Kolkata',
      'simplelog.rollover.directory=${dir}/old',
      'simplelog.rollover.filename={0,date,MMdd-HHmm}-{1}.log',
    ]);
    for (const letter of 'abc') {
      log.info(letter);
      vi.advanceTimersByTime(20 * 60_000);
    }
    expect(logs()).toEqual({ [join('old', '0307-1810-00000001.log')]: 'a\nb\n', 'app.log': 'c\n' });
  });

  test('a wrong rollover key is blamed on its line, and the file is still written', () => {
    const { warnings } = start([
      ...TO_FILE,
      'simplelog.rollover=com.example.Strategy',
      'simplelog.rollover.fileSize.size=big',
      'simplelog.rollover.timeOfDay.time=25:00',
      'simplelog.rollover.timeOfDay.timezone=Mars/Olympus',
      'simplelog.rollover.filename={0',
    ]);
    log.info('a');
    expect(warnings.map((warning) => /line (\d+)/.exec(warning)[1]).join()).toBe('3,4,5,6,7');
    expect(logs()).toEqual({ 'app.log': 'a\n' });
  });

  test('imports win, go one level deep, and are named in warnings', () => {
    save(['shop=debug', 'other=loud', 'simplelog.import=deeper.properties'], 'more.properties');
    save(['shop=off'], 'deeper.properties');
    const { warnings } = start(['simplelog.import=absent.properties, more.properties', 'shop=error']);
    expect(log.wouldLog('debug')).toBe(true);
    expect(warnings).toEqual([
      expect.stringMatching(/^main.properties, line 1: simplelog.import: ENOENT.*absent.properties/),
      'more.properties, line 2: other: unknown level "loud"',
    ]);
  });

  test('the sample file loads without a warning, also with every example switched on', () => {
    const sample = readFileSync(`${root}docs/simplelog.properties`, 'utf8');
    expect(start([sample]).warnings).toEqual([]);
    save([], 'local.properties');
    const everything = sample.replace(/^#(?=\S)/gm, '');
    expect(everything).toMatch(/^simplelog.rollover.filename/m);
    expect(start([everything]).warnings).toEqual([]);
  });
});

describe('Log4j', () => {
  const appender = (type, ...options) => [
    'log4j.rootLogger=INFO, file',
    `log4j.appender.file=org.apache.log4j.${type}`,
    ...['File=${dir}/app.log', 'layout=org.apache.log4j.PatternLayout', ...options].map(
      (option) => `log4j.appender.file.${option}`,
    ),
  ];

  test('FileAppender', () => {
    save(['old'], 'app.log');
    const { warnings } = start(appender('FileAppender', 'Append=false', 'Threshold=WARN', 'Encoding=UTF-8'));
    log.info('a');
    log.warn('b');
    expect([logs(), warnings]).toEqual([{ 'app.log': 'b\n' }, []]);
  });

  test('RollingFileAppender', () => {
    start(appender('RollingFileAppender', 'maxFileSize=2', 'MaxBackupIndex=2'));
    for (const letter of 'abcd') log.info(letter);
    expect(logs()).toEqual({ 'app.log': 'd\n', 'app.log.1': 'c\n', 'app.log.2': 'b\n' });
  });

  test('DailyRollingFileAppender', () => {
    start(appender('DailyRollingFileAppender', "DatePattern='.'yyyy-MM-dd-HH"), { timeZone: 'UTC' });
    log.info('a');
    vi.advanceTimersByTime(3_600_000);
    log.info('b');
    expect(logs()).toEqual({ 'app.log': 'b\n', 'app.log.2026-03-07-12': 'a\n' });
  });

  test('a path with an unset placeholder is not opened', () => {
    const out = vi.spyOn(console, 'log').mockImplementation(() => {});
    const { warnings } = start(appender('FileAppender', 'File=${dir}/${catalina.home}/app.log'));
    log.info('a');
    expect(warnings.at(-1)).toContain('${catalina.home} has no value');
    expect([logs(), out.mock.calls.length]).toEqual([{}, 1]);
  });
});

test('the environment fills placeholders, and variables win over it', () => {
  vi.stubEnv('SHOP_LEVEL', 'debug');
  start(['shop=${SHOP_LEVEL}']);
  expect(log.wouldLog('debug')).toBe(true);
  start(['shop=${SHOP_LEVEL}'], { variables: { SHOP_LEVEL: 'warn' } });
  expect(log.wouldLog('info')).toBe(false);
});

describe('reloading', () => {
  const RELOADING = [...TO_FILE, 'simplelog.reloading=true', 'simplelog.logFile.append=false'];

  test("keeps the file's lines, the context, and the app's own processors and appenders", () => {
    const own = Object.assign(recordingAppender(), { close: vi.fn() });
    const shout = (record) => ({ ...record, message: record.message.toUpperCase() });
    start(RELOADING, { appenders: [own], processors: [shout], context: { app: 'shop' } });
    setContext({ userId: 42 });
    log.info('a');
    log.debug('b');
    edit([...RELOADING, 'shop=debug', 'simplelog.format.debug={4} {5}']);
    log.debug('c');
    expect(logs()).toEqual({ 'app.log': 'A\nDebug C\n' });
    expect(own.records.at(-1)).toMatchObject({ message: 'C', context: { app: 'shop', userId: 42 } });
    expect(own.close).not.toHaveBeenCalled();
  });

  test('follows imports, and Log4j files when asked to', () => {
    save([], 'more.properties');
    start(['log4j.rootLogger=INFO', 'simplelog.import=more.properties'], { reload: true });
    edit(['log4j.logger.shop=DEBUG'], 'more.properties');
    expect(log.wouldLog('debug')).toBe(true);
  });

  test.for([
    [
      'an unknown level',
      () => save([...RELOADING, 'shop=debug', 'b=loud']),
      'line 6: b: unknown level "loud"',
    ],
    ['a malformed format', () => save([...RELOADING, 'shop=debug', 'simplelog.format.exit={']), 'position 0'],
    ['an empty file', () => save([]), 'is empty'],
    ['a deleted file', () => rmSync(join(dir, 'main.properties')), 'ENOENT'],
  ])('%s keeps the old configuration and is reported once', ([, breakFile, reason]) => {
    const { errors } = start([...RELOADING, 'shop=warn']);
    breakFile();
    vi.advanceTimersByTime(10_000);
    log.info('a');
    log.warn('b');
    expect(errors).toEqual([expect.stringContaining(reason)]);
    edit(RELOADING);
    log.info('c');
    expect(logs()).toEqual({ 'app.log': 'b\nc\n' });
  });

  test('a warning that the file had from the start does not block an edit', () => {
    start([...RELOADING, 'b=loud']);
    edit(['shop=debug', ...RELOADING, 'b=loud']);
    expect(log.wouldLog('debug')).toBe(true);
  });

  test('a half-saved file does not apply', () => {
    start([...RELOADING, 'shop=debug']);
    save(RELOADING);
    vi.advanceTimersByTime(1000);
    expect(log.wouldLog('debug')).toBe(true);
  });

  test('is off unless asked for, and ends with stop or a later configure', () => {
    start(TO_FILE);
    expect(vi.getTimerCount()).toBe(0);
    start(RELOADING).stop();
    expect(vi.getTimerCount()).toBe(0);
    start(RELOADING);
    configure();
    edit([...RELOADING, 'shop=debug']);
    expect([log.wouldLog('debug'), vi.getTimerCount()]).toEqual([false, 0]);
  });
});

test('a missing file or a wrong option throws, and changes nothing', () => {
  start(['shop=debug']);
  expect(() => configureFromFile(join(dir, 'absent.properties'))).toThrow('absent.properties');
  expect(() => start([], { level: 'warn' })).toThrow('"level"');
  expect(log.wouldLog('debug')).toBe(true);
});
