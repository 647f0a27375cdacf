import fc from 'fast-check';
import { configure, flush, getLogger } from 'stowlog';
import { fromXml } from 'stowlog/config';
import { describe, expect, test } from 'vitest';
import { loadWith } from '../../support/load-config.js';
import { appender, part, pattern, refs, root, xml } from '../../support/log4j-xml.js';

const CONSOLE = 'org.apache.log4j.ConsoleAppender';
const ASYNC = 'org.apache.log4j.AsyncAppender';
const load = (source, options) => loadWith(fromXml, source, options);
const log = getLogger('shop');
const withEntities = (declarations, ...lines) =>
  `<!DOCTYPE log4j:configuration [${declarations}]>${xml(...lines)}`;

test("a parameter has Log4j's backslashes and XML's references", () => {
  const { printed, warnings } = load(
    xml(appender('out', CONSOLE, {}, pattern('&lt;%p>\\t%m \\\\ \\q&#x2192;\\n')), root('info', 'out')),
  );
  log.info('a');
  expect([printed, warnings]).toEqual([['<INFO>\ta \\ q→'], []]);
});

test('what cannot apply is named with its line, and the rest applies', () => {
  const { printed, warnings } = load(
    xml(
      appender('db', 'org.apache.log4j.jdbc.JDBCAppender', { password: 'secret' }),
      appender('file', 'org.apache.log4j.FileAppender', { File: 'app.log' }),
      appender(
        'out',
        CONSOLE,
        { Treshold: 'WARN' },
        pattern('%m'),
        part('filter', 'a.Own', { b: 1 }),
        refs('db'),
      ),
      appender('unused', 'org.apache.log4j.net.SMTPAppender', { To: 'x' }),
      '<logger name="a " level="WARN"><levle value="WARN"/></logger>',
      '<renderer renderedClass="a.B" renderingClass="a.C"/>',
      root('info', 'db', 'file', 'out', 'Out'),
    ),
  );
  expect(warnings).toEqual([
    'line 2: appender "db": unsupported appender "JDBCAppender"',
    'line 3: appender "file": needs a file system: use configureFromFile from stowlog/node',
    'line 4: appender "out" > appender-ref: a ConsoleAppender passes no records on',
    'line 4: appender "out" > filter: unsupported filter "Own"',
    'line 4: appender "out" > param "Treshold": unknown or unsupported key; did you mean "Threshold"?',
    'line 6: logger "a ": to Log4j the blanks are part of the name; remove them',
    'line 6: logger "a ": Log4j ignores the attribute "level"',
    'line 6: logger "a " > levle: unknown or unsupported element; did you mean "level"?',
    'line 7: renderer: unknown or unsupported element',
    'line 8: root > appender-ref: there is no appender "Out"; did you mean "out"?',
  ]);
  log.info('Still here');
  expect(printed).toEqual(['Still here']);
});

test("the old root, a logger's parameters and Log4j's own error handler and renderer need no warning", () => {
  const { config, printed, warnings } = load(`<configuration debug="true">
    ${part('throwableRenderer', 'org.apache.log4j.EnhancedThrowableRenderer')}
    ${appender('out', CONSOLE, {}, part('errorHandler', 'org.apache.log4j.helpers.OnlyOnceErrorHandler'))}
    <logger name="shop"><param name="Level" value="WARN"/><param name="additivity" value="false"/></logger>
    ${root('info', 'out')}</configuration>`);
  log.error('a');
  expect([config.levels, printed, warnings]).toEqual([{ shop: 'warn' }, [], []]);
});

describe('AsyncAppender', () => {
  test('flush and close reach each appender behind it, once', async () => {
    const closed = [];
    const Own = (_, { name }) =>
      Object.assign(() => {}, { flush: async () => ({ delivered: 1 }), close: () => closed.push(name) });
    const async = appender('async', ASYNC, { BufferSize: 9, Blocking: false }, refs('a', 'b'));
    const { warnings } = load(
      xml(appender('a', 'Own'), appender('b', 'Own'), async, root('info', 'async', 'a')),
      {
        classes: { Own },
      },
    );
    expect(await flush()).toMatchObject({ delivered: 2 });
    configure({ appenders: [] });
    expect([closed, warnings]).toEqual([['a', 'b'], []]);
  });

  test('a circle is cut', () => {
    const out = appender('out', CONSOLE, {}, pattern('%m'));
    const { printed, warnings } = load(
      xml(out, appender('a', ASYNC, {}, refs('a', 'out')), root('info', 'a')),
    );
    log.info('once');
    expect([printed, warnings]).toEqual([
      ['once'],
      [expect.stringContaining('"a" would pass records to itself')],
    ]);
  });

  test.for([
    [10, 'leads to more than 100 appenders'],
    [2000, 'would pass more than 16 appenders'],
  ])('%i layers that each double the routes end in a warning', ([count, problem]) => {
    const layers = Array.from({ length: count }, (_, depth) =>
      ['a', 'b'].map((side) => appender(side + depth, ASYNC, {}, refs(`a${depth + 1}`, `b${depth + 1}`))),
    );
    const ends = ['a', 'b'].map((side) => appender(side + count, CONSOLE));
    expect(load(xml(...layers.flat(), ...ends, root('info', 'a0'))).warnings.join()).toContain(problem);
  });
});

describe('entities', () => {
  test('quotes in one stay text, and what it brings is blamed on its declaration', () => {
    const { config, warnings } = load(
      withEntities(
        `\n<!ENTITY q 'a"b'>\n<!ENTITY loud "&#60;level value='LOUD'/>">`,
        '<logger name="&q;">&loud;</logger>',
      ),
    );
    expect(config.levels).toEqual({ 'a"b': 'debug' });
    expect(warnings).toEqual([expect.stringMatching(/^line 3: logger "a"b" > level: unknown level "LOUD"/)]);
  });

  test('an external one is left empty, with a warning', () => {
    const declarations = `<!ENTITY self SYSTEM "${import.meta.url}"><!ENTITY % more PUBLIC "-" "more.dtd"> %more;`;
    const { config, warnings } = load(withEntities(declarations, '&self;', root('warn&self;')));
    expect(config.level).toBe('warn');
    expect(warnings).toEqual(
      ['self', '%more'].map(
        (name) => `line 1: entity "${name}": an external entity is never opened; put its text in this file`,
      ),
    );
  });

  test('one that only the DTD could declare is left empty, as in Log4j', () => {
    const { config, warnings } = load(
      `<!DOCTYPE log4j:configuration SYSTEM "log4j.dtd">${xml(root('&nbsp;warn'))}`,
    );
    expect([config.level, warnings]).toEqual([
      'warn',
      [expect.stringMatching(/^line 2: entity "nbsp": is not declared/)],
    ]);
  });
});

describe('a file is refused whole', () => {
  const chain = (count, use) =>
    Array.from({ length: count }, (_, index) => `<!ENTITY e${index + 1} "${use(`&e${index};`)}">`).join('');
  const laughs = (text) => `<!ENTITY e0 "${text}">${chain(9, (reference) => reference.repeat(10))}`;

  test.for([
    [
      'an unclosed element',
      xml('<root>', '  <level value="x">', '  </root>'),
      'line 4, column 3: Missing end tag',
    ],
    ['a bare ampersand', xml('<a b="😀😀" c="d&e"/>'), /line 2, column \d+: Unterminated reference/],
    [
      'CRLF and emoji',
      xml('<!-- 😀😀😀 -->', '<a b=c/>').replaceAll('\n', '\r\n'),
      'line 3, column 6: Attribute',
    ],
    ['half a file', xml(root('info')).slice(0, 30), /line 2, column \d+/],
    ['a second root', `${xml()}\n<root/>`, 'line 3, column 1: Extra content'],
    ['an undeclared entity', xml('&nbsp;'), 'line 2, column 1: Named entity'],
    ['a broken DOCTYPE', withEntities('\n<!ENTITY a b>'), 'line 2, column 1: Malformed entity declaration'],
    ['stray text in a DOCTYPE', withEntities('\n a'), 'line 2, column 2: Malformed declaration'],
    [
      'an unbalanced entity',
      withEntities('\n<!ENTITY a "<root>">', '&a;</root>'),
      /line \d, column \d+: Missing end tag/,
    ],
    ['no text', '', 'line 1, column 1: This is not XML'],
    ['properties', 'log4j.rootLogger=INFO', 'fromProperties'],
    [
      'a circle of entities',
      withEntities('<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;'),
      'Entity "a" refers to itself',
    ],
    ['a billion laughs', withEntities(laughs('ha'), '&e9;'), 'beyond the limit of 100000 characters'],
    ['a billion silences', withEntities(laughs(''), root('&e9;')), 'beyond the limit of 100000 characters'],
    [
      'one large entity, often',
      withEntities(`<!ENTITY a "${'a'.repeat(50_000)}">`, '&a;'.repeat(50_000)),
      'limit of 100000',
    ],
    [
      'deep entities',
      withEntities(`<!ENTITY e0 "">${chain(5000, String)}`, '&e5000;'),
      'limit of 100 levels',
    ],
    [
      'deep elements',
      xml('<a>'.repeat(100_000)),
      'line 2, column 298: Nesting is deeper than the limit of 100 levels',
    ],
    ['a huge file', xml(' '.repeat(1_000_000)), 'longer than the limit of 1000000 characters'],
  ])('for %s', ([, source, message]) => {
    expect(() => fromXml(source)).toThrow(message);
    expect(() => fromXml(source)).toThrow(SyntaxError);
  });

  test('with an error that has the place, and no excerpt', () => {
    expect(() => fromXml(xml('<param value="secret" value=""/>'))).toThrow(
      expect.objectContaining({ line: 2, column: 31, message: expect.not.stringContaining('secret') }),
    );
  });

  test('but not at the limit of depth', () => {
    expect(load(xml(`${'<a>'.repeat(99)}${'</a>'.repeat(99)}`, root('warn'))).config.level).toBe('warn');
  });
});

test('any edit of a file gives what configure takes, or a refusal with its place', () => {
  const file = withEntities(
    '<!ENTITY e "INFO">',
    appender(
      'out',
      CONSOLE,
      { Threshold: '&e;' },
      pattern('%m'),
      part('filter', 'LevelRangeFilter', { LevelMin: 'x' }),
    ),
    appender('async', ASYNC, {}, refs('out')),
    `<logger name="a" additivity="false">${refs('async')}</logger>`,
    root('&e;', 'out'),
  );
  const piece = fc.constantFrom(...'<>/"\'&;\\$%[]\n\0', '', '__proto__', '&e;', '<!--', refs('async'));
  const edit = fc.tuple(fc.nat(file.length), fc.nat(8), piece);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 2 }), (edits) => {
      const source = edits.reduce(
        (text, [at, length, added]) => text.slice(0, at) + added + text.slice(at + length),
        file,
      );
      try {
        configure(fromXml(source, { onWarning() {} }));
      } catch (error) {
        expect(`${error}`).toMatch(/^SyntaxError: stowlog: line \d+, column \d+: .+$/);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test('a wrong option throws', () => {
  expect(() => fromXml()).toThrow('"source"');
  expect(() => fromXml(xml(), { encoding: 'klingon' })).toThrow('"encoding"');
  expect(() => fromXml(xml(), { classes: { Own: 1 } })).toThrow('"classes"');
});
