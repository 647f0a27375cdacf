import { readFileSync } from 'node:fs';
import { getLogger } from 'stowlog';
import { flightRecorder } from 'stowlog/filters';
import { patternLayout } from 'stowlog/layouts';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { makeRecord } from '../../support/make-record.js';
import { recordLogs } from '../../support/record-logs.js';

const print = (pattern, parts, options) => patternLayout(pattern, options)(makeRecord(parts));

describe('prints what Log4j 1.2.17 was recorded to print', () => {
  const cases = JSON.parse(readFileSync(new URL('../../fixtures/log4j-patterns.json', import.meta.url)));
  test.for(cases)('$pattern', ({ pattern, event: { timeZone, level, mdc, ndc, ...parts }, expected }) => {
    const record = {
      ...parts,
      level: level === 'TRACE' ? 'verbose' : level.toLowerCase(),
      fields: { ...mdc, ndc },
    };
    // The appender writes the last line break.
    expect(print(pattern, record, { timeZone })).toBe(expected.replace(/\n$/, ''));
  });
});

describe('prints what EnhancedPatternLayout 1.2.17 was seen to print', () => {
  test.for([
    ['1.', 'o.t.Test', 'a.b.f.j.Z'],
    ['-1', 'test.Test', 'bcde.fghi.jklm.Z'],
    ['-3', 'org.test.Test', 'jklm.Z'],
    ['.', '..Test', '....Z'],
    ['1.1.~', 'o.t.Test', 'a.b.~.~.Z'],
    ['1~.2~', 'o~.te~.Test', 'a.bc~.fg~.jk~.Z'],
    ['1.*', 'o.test.Test', 'a.bcde.fghi.jklm.Z'],
    ['3*.', 'org.tes*.Test', 'a.bcd*.fgh*.jkl*.Z'],
    ['1..', 'o..Test', 'a....Z'],
    [' 2 ', 'test.Test', 'jklm.Z'],
  ])('%%c{%s}', ([rules, ...expected]) => {
    const loggers = ['org.test.Test', 'a.bcde.fghi.jklm.Z', 'Solo'];
    expect(loggers.map((logger) => print(`%c{${rules}}`, { logger }))).toEqual([...expected, 'Solo']);
  });

  test.for([
    ['%d{HH:mm}{GMT+9}', '09:00'],
    ['%d{HH z}{GMT+9}', '09 GMT+09:00'],
    ['%d{HH:mm}{Asia/Tokyo}', '09:00'],
    ['%d{HH:mm}{PST}', '16:00'],
    ['%date{ABSOLUTE}{GMT-0330}', '20:30:00,000'],
    ['%level %logger %message', 'INFO org.test.Test Added'],
    ['%-7level|%.3logger|%logger{1}|%levels', 'INFO   |est|Test|INFOs'],
    ['%thread %ndc %properties{k} %class %file %line %method', 'main job v ? ? ? ?'],
  ])('%s', ([pattern, expected]) => {
    const parts = { time: 0, logger: 'org.test.Test', fields: { k: 'v', ndc: 'job' } };
    expect(print(pattern, parts, { timeZone: 'UTC' })).toBe(expected);
  });
});

test('braces after a date that hold no zone are text', () => {
  expect(print('%d{HH}{%t}{x} %d{HH}{main}', {}, { timeZone: 'UTC' })).toBe('08{main}{x} 08{main}');
});

test('%sn counts the lines', () => {
  const layout = patternLayout('%sn %sequenceNumber');
  expect([layout(makeRecord()), layout(makeRecord())]).toEqual(['0 0', '1 1']);
});

describe('fields', () => {
  const fields = { appId: 'x' };

  test('stand in for a message, unless the pattern prints them', () => {
    expect(print('%p - %m%n', { fields })).toBe('INFO - Added');
    expect(print('%p - %m%n', { message: '', fields })).toBe('INFO - {appId: x}');
    expect(print('[%X{user}] %m', { message: '', fields })).toBe('[] {appId: x}');
    expect(print('[%X{appId}]%m', { message: '', fields })).toBe('[x]');
    expect(print('%m%X', { message: '', fields })).toBe('{{appId,x}}');
  });

  test.for([
    ['<%m>%n', { fields: { sku: 'A1' } }, '<Added {sku: A1}>'],
    ['%m', { message: '', fields }, '{appId: x}'],
    ['%m', { fields: {} }, 'Added'],
    ['%m', { kind: 'object', message: 'n', value: 1, fields }, 'n=1 {appId: x}'],
    ['%m', { error: { name: 'Error', message: 'No' }, fields }, 'Added {appId: x}\nError: No'],
    ['%-18m|', { fields }, 'Added {appId: x}  |'],
    ['%p%n', { fields }, 'INFO {appId: x}'],
    ['%m', { fields: { a: '\nFATAL' } }, 'Added {a: \\nFATAL}'],
  ])('showFields adds them to %s for %j', ([pattern, parts, expected]) => {
    expect(print(pattern, parts, { showFields: true })).toBe(expected);
  });
});

test('%X reads fields, then context, and nothing inherited', () => {
  const parts = { fields: { a: null, b: [1, 2] }, context: { a: 'hidden', c: 'app' } };
  expect(print('%X{a} %X{b} %X{c} [%X{constructor}]', parts)).toBe('null [1, 2] app []');
  expect(print('%X', parts)).toBe('{{a,null}{b,[1, 2]}{c,app}}');
  expect(print('%x', { fields: { ndc: 'job 7' } })).toBe('job 7');
});

test('every kind of record has a message', () => {
  expect(print('%m', { kind: 'object', message: 'sizes', value: [1, 2] })).toBe('sizes=[1, 2]');
  expect(print('%c{1}[%i] %m', { kind: 'entry', message: 'add()', instance: 'c7' })).toBe(
    'Cart[c7] >>> add()',
  );
  expect(print('%m', { kind: 'exit', message: 'add()' })).toBe('<<< add()');
  expect(print('%p', { level: 'ludicrous' })).toBe('TRACE');
});

test('%r counts from when the layout was made', () => {
  vi.useFakeTimers({ now: 5000 });
  onTestFinished(() => vi.useRealTimers());
  expect(print('%r', { time: 5250 })).toBe('250');
});

test('a zone may be an offset', () => {
  expect(print('%d{HH:mm XXX}', {}, { timeZone: 'GMT-03:30' })).toBe('04:35 -03:30');
  expect(print('%d{HH:mm XXX}', {}, { timeZone: 'Etc/GMT+5' })).toBe('03:05 -05:00');
});

describe('errors', () => {
  const cause = { name: 'RangeError', message: 'Sold out' };
  const error = { name: 'Error', message: 'No', stack: 'Error: No\n    at add (cart.js:1:2)', cause };

  test('a stack follows the line', () => {
    const expected = 'INFO Added\nError: No\n\tat add (cart.js:1:2)\nCaused by: RangeError: Sold out';
    expect(print('%p %m%n', { error })).toBe(expected);
    expect(print('%p %m', { error })).toBe(expected);
    expect(print('%p %m%n%throwable', { error })).toBe(expected);
  });

  test('%throwable places and shortens it', () => {
    expect(print('%m %throwable{1}', { error })).toBe('Added Error: No');
    expect(print('%throwable{short}', { error })).toBe('Error: No');
    expect(print('%throwable{-1}', { error })).toBe('Error: No\n\tat add (cart.js:1:2)');
    expect(print('%m%throwable{none}', { error })).toBe('Added');
    expect(print('%m%n%throwable')).toBe('Added');
  });

  test('renderError replaces it', () => {
    expect(print('%m', { error }, { renderError: ({ name }) => `<${name}>\nmore` })).toBe(
      'Added\n\t<Error>\n\tmore',
    );
  });

  test('renderError may return lines, as a Log4j renderer does', () => {
    const renderError = () => ['Error: No', '\tat add', 'one\nFATAL two'];
    expect(print('%m', { error }, { renderError })).toBe('Added\nError: No\n\tat add\n\tone\n\tFATAL two');
  });

  test('no part of one can pass for a record', () => {
    const forged = { name: 'FATAL a', message: 'b\nFATAL c', stack: 'FATAL d\nFATAL e' };
    const lines = print('%p %m%n', { error: forged, message: 'FATAL a: b\nFATAL c' }).split('\n');
    expect(lines.filter((line) => !line.startsWith('\t'))).toEqual(['INFO FATAL a: b\\nFATAL c']);
  });
});

test('only a message keeps its line breaks, and an option escapes those too', () => {
  const text = 'a\n\x1b[2J';
  const parts = { logger: text, thread: text, instance: text, fields: { ndc: text }, message: text };
  expect(print('%c %t %i %x %X{ndc}', parts)).toBe(Array(5).fill('a\\n\\u001b[2J').join(' '));
  expect(print('%m', parts)).toBe('a\n\\u001b[2J');
  expect(print('%m', parts, { escapeLineBreaks: true })).toBe('a\\n\\u001b[2J');
});

describe('the caller', () => {
  function logTo(pattern, wrap = (appender) => appender) {
    const layout = patternLayout(pattern);
    const lines = [];
    recordLogs({ trace: true, appenders: [wrap((record) => void lines.push(layout(record)))] });
    return lines;
  }
  const log = getLogger('shop');

  test('is found for every kind of call', () => {
    const lines = logTo('%C %M %F %L %l');
    class Cart {
      add() {
        log.info('a');
        log.dbo('warn', 'b', 1);
        log.entry('c');
        log.traced('d', () => {});
        return Number(/:(\d+):\d+\)/.exec(new Error().stack)[1]);
      }
    }
    const end = new Cart().add();
    const file = 'pattern-layout.test.js';
    const at = (line) => `Cart add ${file} ${line} Cart.add(${file}:${line})`;
    expect(lines).toEqual([4, 3, 2, 1, 1].map((above) => at(end - above)));
  });

  test('is unknown outside the log call', async () => {
    expect(print('%C %M %F %L %l')).toBe('? ? ? ? ?');
    const lines = logTo('%F');
    await log.traced('later', async () => {});
    expect(lines).toEqual(['pattern-layout.test.js', '?']);
  });

  test('is not borrowed from a later call', () => {
    const lines = logTo('%m %F', (appender) => flightRecorder({}, appender));
    log.debug('held');
    log.error('trigger');
    expect(lines).toEqual(['held ?', 'trigger pattern-layout.test.js']);
  });

  test('costs other patterns no stack', () => {
    const capture = vi.spyOn(Error, 'captureStackTrace');
    onTestFinished(() => capture.mockRestore());
    const lines = logTo('%m');
    log.info('a');
    expect(lines).toEqual(['a']);
    expect(capture).not.toHaveBeenCalled();
  });
});

test.for([
  ['%m %q', 'unknown conversion "%q" at position 3'],
  ['%m %-5', 'unknown conversion "%-5" at position 3'],
  ['%5.m', 'at position 0'],
  ['%m %d{HH', 'unclosed "{" at position 5'],
  ['%m %d{HH:qq}', 'unknown date field "qq" at position 9'],
  ["%d{HH 'h}", 'unclosed quote at position 6'],
  ['%d{HH}{Mars/Olympus}', 'unknown time zone "Mars/Olympus" at position 7'],
  ['%c{x}', 'invalid argument "x" at position 3'],
  ['%throwable{most}', 'invalid argument "most" at position 11'],
  ['%9999999999m', 'width above 10000 at position 0'],
])('%s throws at set-up', ([pattern, message]) => {
  expect(() => patternLayout(pattern)).toThrow(message);
});

test('a wrong option is named', () => {
  expect(() => patternLayout()).toThrow('"pattern"');
  expect(() => patternLayout('%m', { zone: 'UTC' })).toThrow('"zone"');
  expect(() => patternLayout('%m', { timeZone: 'Mars/Olympus' })).toThrow('Mars/Olympus');
});
