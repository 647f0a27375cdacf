import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { getLogger, setContext, withContext } from 'stowlog';
import { describe, expect, test } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');

test('setContext merges, undefined removes, and earlier records keep theirs', () => {
  const { records } = recordLogs({ context: { app: 'shop' } });
  setContext({ user: 42 });
  log.info('in');
  setContext({ user: undefined });
  log.info('out');
  expect(records.map(({ context }) => context)).toEqual([{ app: 'shop', user: 42 }, { app: 'shop' }]);
});

test("a call's fields beat a child's, which beat the scope's", () => {
  const { records } = recordLogs();
  const child = log.child({ b: 'child', c: 'child' }).child({ d: 'grandchild' });
  withContext({ a: 'scope', b: 'scope' }, () => child.info({ c: 'call' }));
  log.info('outside');
  expect(records.map(({ fields }) => fields)).toEqual([
    { a: 'scope', b: 'child', c: 'call', d: 'grandchild' },
    undefined,
  ]);
});

test('without contextStorage a scope ends with the synchronous part, or with a throw', async () => {
  const { records } = recordLogs();
  await withContext({ id: 1 }, async () => {
    log.info('before');
    await sleep(0);
    log.info('after');
  });
  expect(() => withContext({ id: 2 }, () => JSON.parse('{'))).toThrow(SyntaxError);
  log.info('outside');
  expect(records.map(({ fields }) => fields)).toEqual([{ id: 1 }, undefined, undefined]);
});

test('with contextStorage overlapping scopes stay apart across await', async () => {
  const { records } = recordLogs({ contextStorage: new AsyncLocalStorage() });
  await Promise.all([3, 1, 2].map((id) => withContext({ id }, () => sleep(id).then(() => log.info(id)))));
  expect(records).toHaveLength(3);
  for (const { message, fields } of records) expect(`${fields.id}`).toBe(message);
});

describe('traced', () => {
  const traces = (records) => records.map(({ kind, message, fields }) => [kind, message, typeof fields?.ms]);
  const pair = [
    ['entry', 'run', 'undefined'],
    ['exit', 'run', 'number'],
  ];

  test('returns or throws what the function does', () => {
    const { records } = recordLogs({ trace: true });
    expect(log.traced('run', () => 7)).toBe(7);
    expect(() => log.traced('run', () => JSON.parse('{'))).toThrow(SyntaxError);
    expect(traces(records)).toEqual([...pair, ...pair]);
  });

  test('logs the exit once a promise has settled', async () => {
    const { records } = recordLogs({ trace: true });
    const promise = Promise.reject(new Error('Late'));
    const result = log.traced('run', () => promise);
    expect(result).toBe(promise);
    expect(records).toHaveLength(1);
    await expect(result).rejects.toThrow('Late');
    expect(records[1].fields.rejected.message).toBe('Late');
    expect(traces(records)).toEqual(pair);
  });

  test('only runs the function when tracing is off', () => {
    const { records } = recordLogs();
    expect(log.traced('run', () => 7)).toBe(7);
    expect(records).toEqual([]);
  });
});
