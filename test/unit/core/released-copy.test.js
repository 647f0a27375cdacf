import { setContext, setLevels, withContext } from 'stowlog';
import { expect, test } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';
import { releasedScript } from '../../support/released.js';

test('a library that bundles the released version logs through a new host', () => {
  const log = new Function(`${releasedScript}; return stowlog;`)().getLogger('library').child({ a: 1 });
  const { records, errors } = recordLogs({
    level: 'warn',
    levels: { library: 'info' },
    processors: [(r) => r],
  });
  setContext({ app: 'shop' });
  withContext({ b: 2 }, () => log.info('heard'));
  log.debug('too low');
  setLevels({ levels: { library: 'debug' } });
  log.debug('now on');
  expect(errors).toEqual([]);
  expect(records).toMatchObject([
    { message: 'heard', thread: 'main', fields: { a: 1, b: 2 }, context: { app: 'shop' } },
    { message: 'now on' },
  ]);
});
