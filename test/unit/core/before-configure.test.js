import { getLogger } from 'stowlog';
import { expect, test } from 'vitest';
import { awkwardValues } from '../../support/awkward-values.js';
import { recordLogs } from '../../support/record-logs.js';

test('before configure every method is harmless, and a child keeps its fields as they were', () => {
  const log = getLogger('library');
  expect([log.db('loud', 'text'), log.entry('run'), log.traced('run', () => 7)]).toEqual([
    undefined,
    undefined,
    7,
  ]);
  expect([log.wouldLog('fatal'), log.isTracing()]).toEqual([false, false]);
  const fields = { order: 17, big: 1n };
  const child = log.child(fields).child(new Map([['step', 2]]));
  fields.order = 18;
  const awkward = Object.values(awkwardValues).map((make) => log.child(make()));

  const { records, errors } = recordLogs();
  for (const each of [child, child.child({ late: true }), ...awkward]) each.info('Hello');
  expect(records[0].fields).toEqual({ order: 17, big: '1n', step: 2 });
  expect(records[1].fields).toEqual({ order: 17, big: '1n', step: 2, late: true });
  expect([records.length, errors]).toEqual([awkward.length + 2, []]);
});
