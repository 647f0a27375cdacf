import { getLogger, simpleLayout } from 'stowlog';
import { messageFormatLayout } from 'stowlog/layouts';
import { expect, test } from 'vitest';
import { makeRecord } from '../../support/make-record.js';
import { recordLogs } from '../../support/record-logs.js';

const print = (formats, parts, options) => messageFormatLayout(formats, options)(makeRecord(parts));

test('the ten default formats print what simpleLayout does', () => {
  const { records } = recordLogs({ trace: true });
  for (const log of [getLogger('a.B\n', { longName: true }), getLogger('a.B', { instance: 'c\x1b7' })]) {
    log.entry('add()');
    log.info('two\nlines', { sku: 'A1' });
    log.debugObject('by\rtes', new Uint8Array([6, 154]));
    log.errorException(new Error('No', { cause: 'stock' }), { sku: 'A1' });
    log.error('Failed', new Error('No'));
    log.exit('add()');
  }
  expect(records).toHaveLength(12);
  expect(records.map(messageFormatLayout())).toEqual(records.map(simpleLayout()));
});

test('the arguments are those of Simple Log', () => {
  const all = '{0} {1} {2} {3} {4} {5} {6}';
  const formats = { debug: all, debugObject: all, 'entry.instance': all };
  const options = { dateFormat: 'HH:mm', timeZone: 'Asia/Kolkata' };
  expect(print(formats, {}, options)).toBe('13:35 main Cart null Info Added {6}');
  expect(print(formats, { kind: 'object', value: [1] }, options)).toBe('13:35 main Cart null Info Added [1]');
  expect(print(formats, { kind: 'entry', instance: '7' }, options)).toBe('13:35 main Cart 7 Trace Added {6}');
  expect(print({ debug: '{0,date,yyyy}' }, {}, options)).toBe('13:35');
});

test('an instance format keeps its default when the plain one is changed', () => {
  expect(print({ debug: '{5}' }, { instance: 'c7' })).toMatch(/\|main\|Cart\[c7\]\|Added$/);
});

test('apostrophes quote in a format, and mean nothing in a message', () => {
  expect(print({ debug: "it''s '{5}' {5}} '{1}" }, { message: "'{1}'" })).toBe("it's {5} '{1}'} {1}");
});

test('errors can be short, or rendered', () => {
  const error = { name: 'Error', message: 'No', stack: 'at add' };
  const formats = { debugException: '<{5}>' };
  const alone = { kind: 'exception', message: 'Error: No', error };
  expect(print(formats, alone)).toBe('<Error: No\n    at add>');
  expect(print(formats, alone, { printStackTraces: false })).toBe('<Error: No>');
  expect(print(formats, { ...alone, message: 'Failed' }, { printStackTraces: false })).toBe(
    '<Failed|Error: No>',
  );
  expect(print(formats, alone, { renderError: () => 'a\nb' })).toBe('<a\n    b>');
});

test('a mistake throws at set-up and is named', () => {
  expect(() => messageFormatLayout({ debug: '{0} {5' })).toThrow('unclosed "{" at position 4');
  expect(() => messageFormatLayout({ exit: '{0} {five}' })).toThrow('"{five}" at position 4');
  expect(() => messageFormatLayout({ info: '{5}' })).toThrow('"info"');
  expect(() => messageFormatLayout({}, { dateFormat: 'yyyy-bb' })).toThrow('position 5');
});

test('renderError may return lines', () => {
  const layout = messageFormatLayout({ debug: '{5}' }, { renderError: () => ['No', '\tat add'] });
  expect(layout(makeRecord({ error: { name: 'Error', message: 'No' } }))).toBe('Added\n    No\n    at add');
});

test('with showFields off, only a record with no message prints its fields', () => {
  const layout = messageFormatLayout({ debug: '{5}' }, { showFields: false });
  const print = (message) => layout(makeRecord({ message, fields: { sku: 'A1' } }));
  expect([print('Added'), print('')]).toEqual(['Added', '|{sku: A1}']);
});
