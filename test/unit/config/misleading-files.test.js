// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Log4j files have placeholders of that form.
import { homedir, tmpdir } from 'node:os';
import { getLogger } from 'stowlog';
import { fromProperties, fromXml } from 'stowlog/config';
import { describe, expect, test } from 'vitest';
import { loadFile, loadWith } from '../../support/load-config.js';
import { appender, pattern, root, xml } from '../../support/log4j-xml.js';

const log = getLogger('shop');
const CONSOLE = ['log4j.rootLogger=INFO, console', 'log4j.appender.console=org.apache.log4j.ConsoleAppender'];

/** The file's name is on line 4. */
const toFile = (name, ...more) =>
  [
    'log4j.rootLogger=INFO, file',
    'log4j.appender.file=org.apache.log4j.FileAppender',
    'log4j.appender.file.layout=org.apache.log4j.PatternLayout',
    `log4j.appender.file.File=${name}`,
    ...more,
  ].join('\n');
const toFileInXml = (File) =>
  xml(appender('file', 'org.apache.log4j.FileAppender', { File }, pattern('%m')), root('info', 'file'));

describe('a misspelling gives one warning, with the likely spelling', () => {
  test.for([
    [['Log4j.rootLogger=WARN'], 'log4j.rootLogger'],
    [['LOG4J.ROOTLOGGER=WARN, console'], 'log4j.rootLogger'],
    [['rootLogger=WARN'], 'log4j.rootLogger'],
    [['Simplelog.defaultLevel=warn'], 'simplelog.defaultLevel'],
    [['simpleLog.logFile=app.log'], 'simplelog.logFile'],
    [['simplelog.defaultlevel=warn'], 'simplelog.defaultLevel'],
    [['simplelog.format.dbug={5}'], 'simplelog.format.debug'],
    [['shop#Trace=true'], 'shop#trace'],
    [[...CONSOLE, 'Log4j.logger.shop=WARN'], 'log4j.logger.shop'],
    [[...CONSOLE, 'logj4.logger.shop=WARN'], 'log4j.logger.shop'],
    [[...CONSOLE, 'log4j.Threshold=WARN'], 'log4j.threshold'],
    [[...CONSOLE, 'log4j.apender.console.Target=System.err'], 'log4j.appender.console.Target'],
    [[...CONSOLE, 'log4j.appender.Console.Threshold=WARN', 'log4j.appender.Console.layout=a.B'], 'console'],
    [[...CONSOLE, 'log4j.appender.consloe.Threshold=WARN'], 'console'],
    [[...CONSOLE, 'log4j.appender.console.Treshold=WARN'], 'Threshold'],
    [[...CONSOLE, 'log4j.appender.console.layout.ConversionPatern=%m'], 'ConversionPattern'],
    [[...CONSOLE, 'log4j.logger.shop=INFO, CONSOLE'], 'console'],
    [[...CONSOLE, 'log4j.logger.shop=INFO', 'log4j.additivity.Shop=false'], 'shop'],
  ])('%j', ([lines, spelling]) => {
    const { warnings } = loadWith(fromProperties, lines.join('\n'));
    expect(warnings).toEqual([expect.stringContaining(`; did you mean "${spelling}"?`)]);
  });

  test('but loggers, placeholders and unused appenders give none', () => {
    const simpleLog = ['log4js.core=debug', 'simple.log=info', 'log.console=warn'];
    const log4j = [
      ...CONSOLE,
      'log.threshold=INFO',
      'log4j.level=WARN',
      'log4j.logger.shop=${log4j.level}',
      'log4j.appender.a.b=org.apache.log4j.FileAppender',
      'log4j.appender.a.b.File=x',
    ];
    for (const lines of [simpleLog, log4j])
      expect(loadWith(fromProperties, lines.join('\n')).warnings).toEqual([]);
  });
});

describe('a file for something else gives one warning that says what it is, and a console at Info', () => {
  test.for([
    [
      'a Log4j 2 file',
      'status=warn\nappender.out.type=Console\nappender.out.name=out\nrootLogger.level=debug',
    ],
    [
      'a Log4j 2 file',
      '<Configuration status="warn"><Loggers><Root level="debug"/></Loggers></Configuration>',
    ],
    [
      'a Log4j 2 file',
      '<!-- <log4j:configuration> --><configuration><loggers><root level="debug"/></loggers></configuration>',
    ],
    ['a Log4j 2 file in YAML', '# Ours\nConfiguration:\n  status: warn'],
    ['a Log4j 2 file in JSON', '{\n  "configuration": { "status": "warn" }\n}'],
    [
      'a Logback file',
      '<configuration><appender name="a" class="ch.qos.logback.core.ConsoleAppender"/></configuration>',
    ],
    ['a Logback file', '<configuration>\n<root level="debug"/></configuration>'],
    ['a Logback file', '<included><property name="a" value="b"/></included>'],
    ['a Logback file in Groovy', 'appender("out", ConsoleAppender) {}\nroot(DEBUG, ["out"])'],
    ['a java.util.logging file', 'handlers= java.util.logging.ConsoleHandler\n.level= FINE'],
    [
      'a log4net file',
      '<configuration><log4net><root><level value="DEBUG"/></root></log4net></configuration>',
    ],
    ['XML of some other kind', '<beans><bean id="a"/></beans>'],
  ])('%s: %j', ([name, text]) => {
    const expected = [expect.stringContaining(`this is ${name}, so none of it applies`)];
    expect(loadWith(fromProperties, text).warnings).toEqual(expected);
    if (text.startsWith('<')) expect(loadWith(fromXml, text).warnings).toEqual(expected);
    const { problems, printed } = loadFile(text);
    log.debug('a');
    log.info('b');
    expect([problems, printed]).toEqual([expected, [expect.stringMatching(/\|b$/)]]);
  });

  test('fromProperties points a log4j.xml to fromXml', () => {
    expect(loadWith(fromProperties, xml(root('warn'))).warnings).toEqual([
      expect.stringContaining('with fromXml'),
    ]);
  });
});

describe.skipIf(process.platform === 'win32')('an odd path is read as Java reads it, with a warning', () => {
  test.for([
    [toFile('logs\\today\\new.log'), 'logs\today\new.log', 'a backslash is an escape'],
    [toFileInXml('logs\\today\\new.log'), 'logs\today\new.log', 'a backslash is an escape'],
    [toFile('${dir}/a.log', 'dir=my\\logs'), 'mylogs/a.log', 'a backslash is an escape'],
    ['simplelog.format.debug={5}\nsimplelog.logFile=my\\app.log', 'myapp.log', 'a backslash is an escape'],
    [toFile('c:\\app.log'), 'c:app.log', 'written for Windows'],
    [toFile('D:/logs/app.log'), 'D:/logs/app.log', 'written for Windows'],
    [toFileInXml('logs\\\\app.log'), 'logs\\app.log', 'written for Windows'],
    [toFile('"app.log"'), '"app.log"', 'the quotes are part of the name'],
    [toFileInXml("'app.log'"), "'app.log'", 'the quotes are part of the name'],
    [toFile('~/app.log'), '~/app.log', 'write ${user.home}'],
    [toFile('$HOME/app.log'), '$HOME/app.log', 'a placeholder is written ${name}'],
    [toFile('app.log # ours'), 'app.log # ours', 'a comment needs a line of its own'],
    [toFile('logs\\', 'log4j.logger.shop=OFF'), 'logslog4j.logger.shop=OFF', 'joins the next line to it'],
    [toFile('logs\\'), 'logs', 'ends in a backslash'],
  ])('%#: %j', ([text, name, problem]) => {
    const { logs, problems } = loadFile(text);
    log.info('a');
    expect([logs(), problems]).toEqual([{ [name]: 'a\n' }, [expect.stringContaining(problem)]]);
  });

  test('in XML a last backslash loses the appender, as in Log4j', () => {
    const { logs, problems } = loadFile(toFileInXml('logs\\'));
    log.info('a');
    expect([logs(), problems.length, problems[0]]).toEqual([
      {},
      2,
      expect.stringContaining('ends in a backslash'),
    ]);
  });

  test('what Java itself writes, and a value that goes on, give none', () => {
    const { logs, problems } = loadFile(toFile('logs/\\', '  caf\\u00e9\\=1.log'));
    log.info('a');
    expect([logs(), problems]).toEqual([{ 'logs/café=1.log': 'a\n' }, []]);
  });
});

describe('a legacy encoding', () => {
  const bytes = (text, hex) =>
    Buffer.from(text.replace('@', Buffer.from(hex, 'hex').toString('latin1')), 'latin1');
  const NAMES = [
    ['gbk', 'c8d5d6be', '日志'],
    ['GB2312', '617070c8d5', 'app日'],
    ['Shift-JIS', '838d834f', 'ログ'],
    ['MS932', '955c8ea6', '表示'],
    ['Cp1251', 'e6f3f0ede0eb', 'журнал'],
    ['EUC_KR', 'b7ceb1d7', '로그'],
  ];

  test.for(NAMES)('%s gives a warning, and the option reads it', ([encoding, hex, name]) => {
    for (const text of [toFile('@.log'), toFile('${name}.log', 'name=@'), toFileInXml('@.log')]) {
      expect(loadFile(bytes(text, hex)).problems).toContainEqual(
        expect.stringMatching(/not UTF-8.*"encoding"/),
      );
      const { logs, problems } = loadFile(bytes(text, hex), { encoding });
      log.info('a');
      expect([logs(), problems]).toEqual([{ [`${name}.log`]: 'a\n' }, []]);
    }
  });

  test('gives none in a comment, nor does Latin-1', () => {
    expect(loadFile(bytes(toFile('app.log', '# @'), 'c8d5d6be')).problems).toEqual([]);
    expect(loadFile(Buffer.from(toFile('größe-ação-ÉTÉ § 1.log'), 'latin1')).problems).toEqual([]);
  });

  test.for([
    [
      'text that was read as UTF-8',
      bytes(toFile('@.log'), 'c8d5d6be').toString(),
      'not valid in its encoding',
    ],
    [
      'UTF-8 that declares GBK',
      `<?xml version="1.0" encoding="GBK"?>${toFileInXml('日志')}`,
      'looks like UTF-8',
    ],
    [
      'an unknown declaration',
      `<?xml version="1.0" encoding="Cp850"?>${toFileInXml('é')}`,
      'Cp850 is unknown',
    ],
  ])('%s gives a warning', ([, text, problem]) => {
    expect(loadFile(text).problems).toEqual([expect.stringContaining(problem)]);
  });
});

test("Java's system properties have their values, and variables win over them", () => {
  const shown = ['user.home', 'user.dir', 'java.io.tmpdir'].map((name) => `\${${name}}`).join(' ');
  const text = xml(
    appender('out', 'org.apache.log4j.ConsoleAppender', {}, pattern(shown)),
    root('info', 'out'),
  );
  const first = loadFile(text);
  log.info('a');
  expect([first.printed, first.problems]).toEqual([[`${homedir()} ${process.cwd()} ${tmpdir()}`], []]);

  const variables = { 'user.home': 'home' };
  const { logs } = loadFile(toFile('${user.dir}${file.separator}${user.home}.log'), { variables });
  log.info('a');
  expect(logs()).toEqual({ 'home.log': 'a\n' });
});
