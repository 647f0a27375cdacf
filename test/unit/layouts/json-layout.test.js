import fc from 'fast-check';
import { getLogger } from 'stowlog';
import { jsonLayout } from 'stowlog/layouts';
import { expect, test } from 'vitest';
import { makeRecord } from '../../support/make-record.js';
import { recordLogs } from '../../support/record-logs.js';

test('any record comes back from its line, which holds no control character', () => {
  const layout = jsonLayout();
  const awkward = fc.constantFrom(...'a"\\\n\x1b\x7f\x9b\u2028\u202eé😀', '\ud800');
  const text = fc.oneof(fc.constantFrom('a', 'b'), fc.string({ unit: awkward }));
  const value = fc.oneof(text, fc.jsonValue({ maxDepth: 2 }));
  const fields = fc.option(fc.dictionary(text, value), { nil: undefined });
  const parts = fc.record(
    {
      time: fc.nat(2),
      level: fc.constantFrom('info', 'warn'),
      kind: fc.constantFrom('message', 'object'),
      logger: text,
      thread: text,
      instance: text,
      message: text,
      error: fc.record({ name: text, message: text, stack: text }, { requiredKeys: ['name', 'message'] }),
      value,
      fields,
      context: fields,
      addedByProcessor: value,
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(parts.map(makeRecord), (record) => {
      const line = layout(record);
      expect(JSON.parse(line)).toEqual(JSON.parse(JSON.stringify(record)));
      expect(line).not.toMatch(/[\p{Cc}\u2028\u202e]/u);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('an error is an object, or what renderError makes of it', () => {
  const { records } = recordLogs();
  getLogger('shop').error(Object.assign(new RangeError('No'), { code: 7 }));
  expect(JSON.parse(jsonLayout()(records[0])).error).toMatchObject({ name: 'RangeError', code: 7 });
  expect(JSON.parse(jsonLayout({ renderError: ({ code }) => `E${code}` })(records[0])).error).toBe('E7');
});

test('the lines that renderError returns become one text', () => {
  const layout = jsonLayout({ renderError: () => ['No', '\tat add'] });
  expect(JSON.parse(layout(makeRecord({ error: { name: 'Error', message: 'No' } }))).error).toBe(
    'No\n\tat add',
  );
});
