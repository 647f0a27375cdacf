// biome-ignore-all lint/suspicious/noTemplateCurlyInString: properties files have placeholders of that form.
import fc from 'fast-check';
import { configure, getLogger } from 'stowlog';
import { fromProperties } from 'stowlog/config';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { loadWith } from '../../support/load-config.js';

afterEach(() => vi.restoreAllMocks());

const load = (lines, options) => loadWith(fromProperties, lines.join('\n'), options);

const consoleLines = (name, pattern) => [
  `log4j.appender.${name}=org.apache.log4j.ConsoleAppender`,
  `log4j.appender.${name}.layout=org.apache.log4j.PatternLayout`,
  `log4j.appender.${name}.layout.ConversionPattern=${pattern}`,
];

describe('Simple Log', () => {
  test('formats and instance keys apply', () => {
    const { printed, warnings } = load(
      [
        'shop.Cart.c7 = 5',
        'shop.Cart.c7#trace = true',
        'simplelog.dateFormat = G z',
        'simplelog.printStackTraces = false',
        'simplelog.format.debug.instance = {0} {2}${3} {5}',
        'simplelog.format.entry.instance = in {5}',
        'simplelog.format.debugException = {5}',
      ],
      { timeZone: 'UTC' },
    );
    for (const instance of ['c7', 'c8']) {
      getLogger('shop.Cart', { instance }).debug('Added');
      getLogger('shop.Cart', { instance }).entry('add()');
    }
    getLogger('shop').errorException(new Error('No'));
    expect(printed).toEqual(['AD UTC Cart$c7 Added', 'in add()', 'Error: No']);
    expect(warnings).toEqual([]);
  });

  test('what cannot apply is named with its line, and the rest applies', () => {
    const { printed, warnings } = load([
      '# A comment',
      'shop = \\',
      '  Warning',
      'simplelog.logFile = app.log',
      'simplelog.rollover = fileSize',
      'simplelog.format.exit = {5',
      'simplelog.defautLevel = 2',
      'shop#trace = yes',
      'simplelog.import = C:\\users\\more.properties',
      'simplelog.reloading = true',
      'simplelog.format.debug = {5}',
    ]);
    expect(warnings).toEqual([
      'line 2: shop: unknown level "Warning"',
      expect.stringMatching(/^line 4: simplelog.logFile: .*configureFromFile/),
      'line 6: simplelog.format.exit: unclosed "{" at position 0 of "{5"',
      'line 7: simplelog.defautLevel: unknown or unsupported key; did you mean "simplelog.defaultLevel"?',
      'line 8: shop#trace: "yes" is not true or false',
      expect.stringMatching(/^line 9: simplelog.import: \\u needs four hex digits/),
      expect.stringMatching(/^line 10: simplelog.reloading: .*configureFromFile/),
    ]);
    getLogger('shop').info('Still here');
    expect(printed).toEqual(['Still here']);
  });
});

describe('Log4j', () => {
  test('records go where additivity and thresholds send them', () => {
    const { printed, warnings } = load([
      'log4j.rootLogger=DEBUG, root',
      'log4j.logger.shop=, shop',
      'log4j.logger.shop.audit=TRACE, audit',
      'log4j.additivity.shop.audit=false',
      'log4j.logger.twice=, root',
      ...consoleLines('root', 'root %m%n'),
      ...consoleLines('shop', 'shop %m%n'),
      'log4j.appender.shop.threshold=WARN',
      'log4j.appender.audit=org.apache.log4j.ConsoleAppender',
      'log4j.appender.audit.layout=org.apache.log4j.SimpleLayout',
    ]);
    getLogger('shopping').warn('a');
    getLogger('shop.Cart').info('b');
    getLogger('shop.Cart').warn('c');
    getLogger('shop.audit.Trail').verbose('d');
    getLogger('shop.audit.Trail').error('e');
    getLogger('twice').info('f');
    expect(printed).toEqual([
      'root a',
      'root b',
      'root c',
      'shop c',
      'TRACE - d',
      'ERROR - e',
      'root f',
      'root f',
    ]);
    expect(warnings).toEqual([]);
  });

  test('what cannot apply is named with its line, and the rest applies', () => {
    const { printed, warnings } = load([
      'log4j.rootLogger=INFO, db, file, missing, out',
      'log4j.appender.db=org.apache.log4j.jdbc.JDBCAppender',
      'log4j.appender.db.password=secret',
      'log4j.appender.file=org.apache.log4j.FileAppender',
      ...consoleLines('out', '%m %q'),
      'log4j.appender.out.filter.1=org.apache.log4j.filter.ExpressionFilter',
      'log4j.loger.shop=WARN',
      'log4j.appender.unused=org.apache.log4j.net.SMTPAppender',
    ]);
    expect(warnings).toEqual([
      'line 1: log4j.rootLogger: there is no appender "missing"',
      'line 2: log4j.appender.db: unsupported appender "JDBCAppender"',
      expect.stringMatching(/^line 4: .*configureFromFile/),
      expect.stringMatching(/^line 7: .*"%q" at position 3/),
      'line 8: log4j.appender.out.filter.1: unsupported filter "ExpressionFilter"',
      expect.stringMatching(/^line 9: .*unsupported key/),
    ]);
    getLogger('shop').info('Still here');
    expect(printed).toEqual(['Still here']);
  });

  test('filters apply in the order of their ids as text', () => {
    const filter = (id, type, ...options) =>
      [`=org.apache.log4j.varia.${type}`, ...options].map((rest) => `log4j.appender.out.filter.${id}${rest}`);
    const { printed, warnings } = load([
      'log4j.rootLogger=ALL, out',
      ...consoleLines('out', '%p %m'),
      ...filter(2, 'DenyAllFilter'),
      ...filter(10, 'LevelMatchFilter', '.levelToMatch=INFO'),
      ...filter(3, 'LevelMatchFilter', '.LevelToMatch=WARN'),
      ...filter(0, 'StringMatchFilter', '.StringToMatch=health', '.AcceptOnMatch=false'),
      ...filter(11, 'LevelRangeFilter', '.LevelMin=ERROR', '.AcceptOnMatch=true'),
    ]);
    for (const level of ['debug', 'info', 'warn', 'error']) {
      for (const message of ['a', 'GET /health']) getLogger('shop')[level](message);
    }
    expect([printed, warnings]).toEqual([['INFO a', 'ERROR a'], []]);
  });

  test('a Threshold that is null is none, one that is blank is DEBUG, and a level may name its class', () => {
    const { printed } = load([
      'log4j.rootLogger=TRACE#org.apache.log4j.Level, none, blank',
      ...consoleLines('none', 'none %p'),
      'log4j.appender.none.Threshold=null',
      ...consoleLines('blank', 'blank %p'),
      'log4j.appender.blank.Threshold=',
    ]);
    for (const level of ['verbose', 'debug']) getLogger('shop')[level]('a');
    expect(printed).toEqual(['none TRACE', 'none DEBUG', 'blank DEBUG']);
  });

  test('a record with no message shows its fields, and showFields adds them to every one', () => {
    const lines = ['log4j.rootLogger=INFO, out', ...consoleLines('out', '%p %m%n')];
    const logged = (options) => {
      const { printed } = load(lines, options);
      getLogger('shop').info('Added', { sku: 'A1' });
      getLogger('shop').error({ appId: 'x' });
      return [...printed];
    };
    expect(logged()).toEqual(['INFO Added', 'ERROR {appId: x}']);
    expect(logged({ showFields: true })).toEqual(['INFO Added {sku: A1}', 'ERROR {appId: x}']);
  });

  test('the console stands in when no appender is left, unless silence was asked for', () => {
    const { printed } = load(['log4j.rootLogger=INFO']);
    getLogger('shop').info('Seen');
    configure(
      fromProperties('log4j.rootLogger=INFO,no\nlog4j.appender.no=org.apache.log4j.varia.NullAppender'),
    );
    getLogger('shop').info('Unseen');
    expect(printed).toEqual([expect.stringMatching(/\|shop\|Seen$/)]);
  });
});

describe('placeholders', () => {
  test('variables win over the file, and a default stands in for both', () => {
    const { config, warnings } = load(
      ['base=w${rest}', 'rest=arn', 'loud=x', 'a=${base}', 'b=${loud}', 'c=${unset:-error}', 'd=${number}'],
      { variables: { loud: 'debug', number: 7, unset: undefined } },
    );
    expect(config.levels).toEqual({ a: 'warn', b: 'debug', c: 'error', d: 'ludicrous' });
    expect(warnings).toEqual([]);
  });

  test('a variable may hold more of them, and keeps those that have no value', () => {
    const variables = { outer: '${inner}', inner: 'warn', plain: '${x}' };
    const { config, warnings } = load(['a=${outer}', 'b=${plain}'], { variables });
    expect([config.levels, warnings]).toEqual([{ a: 'warn' }, ['line 2: b: unknown level "${x}"']]);
  });

  test('one without a value or without an end is a warning', () => {
    const { config, warnings } = load(['a=${toString}info', 'x=${y}${y}', 'y=${x}${x}', 'b=${x}']);
    expect(config.levels).toEqual({ a: 'info' });
    expect(warnings).toContain('line 1: a: ${toString} has no value');
    expect(warnings).toContain('line 4: b: its placeholders refer to each other without end');
  });
});

describe('a file gives the same result however it is saved', () => {
  const text = 'café.Crème = debug\nsimplelog.defaultLevel = warn\n';
  const utf16 = (source) => Buffer.from(source, 'utf16le');
  test.for(
    Object.entries({
      'text with a mark': `\ufeff${text}`,
      'UTF-8': Buffer.from(text),
      'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
      'an ArrayBuffer': new TextEncoder().encode(text).buffer,
      'Latin-1': Buffer.from(text, 'latin1'),
      'UTF-8 with a Latin-1 comment': Buffer.concat([Buffer.from(text), Buffer.from('# é', 'latin1')]),
      'UTF-16': utf16(`\ufeff${text}`),
      'UTF-16, big-endian': utf16(`\ufeff${text}`).swap16(),
      'UTF-16 without a mark': utf16(text),
      'UTF-16, big-endian, without a mark': utf16(text).swap16(),
      'CRLF and stray blanks': text.replaceAll('\n', ' \t\r\n \r\n\u00a0'),
    }),
  )('%s', ([, source]) => {
    const onWarning = vi.fn();
    const { level, levels } = fromProperties(source, { onWarning });
    expect({ level, levels }).toEqual({ level: 'warn', levels: { 'café.Crème': 'debug' } });
    expect(onWarning).not.toHaveBeenCalled();
  });
});

test('no file makes it throw, or gives what configure refuses', () => {
  const key = fc.constantFrom(
    ...[
      'a',
      '__proto__',
      'a$b#trace',
      '',
      'log4j.rootLogger',
      'log4j.logger.',
      'log4j.logger.a',
      'log4j.threshold',
    ],
    ...['', '.layout', '.layout.ConversionPattern', '.Threshold', '.filter.1', '.filter.1.LevelMin'].map(
      (option) => `log4j.appender.x${option}`,
    ),
    ...['defaultLevel', 'dateFormat', 'format.debug'].map((name) => `simplelog.${name}`),
  );
  const piece = fc.constantFrom(..."\\{}%'u0 ", ',x', '${a}', 'INFO', 'ConsoleAppender', 'constructor');
  const line = fc.tuple(key, fc.string({ unit: piece, maxLength: 3 })).map((parts) => parts.join('='));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 20 }), (lines) => {
      expect(() => configure(fromProperties(lines.join('\n'), { onWarning() {} }))).not.toThrow();
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('warnings go to the console by default, and a wrong option throws', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  fromProperties('a=lo\\nud');
  expect(warn.mock.calls).toEqual([['stowlog: line 1: a: unknown level "lo\\nud"']]);
  expect(() => fromProperties()).toThrow('"source"');
  expect(() => fromProperties('', { vars: {} })).toThrow('"vars"');
});
