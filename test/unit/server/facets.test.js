import { expect, test } from 'vitest';
import { fieldPair, fieldPairsOf } from '../../../src/server/query/facets.js';

test('a huge value makes few pairs, and crowds out no shallower field', () => {
  const huge = { ['k'.repeat(180)]: Array(50_000).fill(0) };
  const pairs = fieldPairsOf({ fields: { huge, user: { id: 42 } }, context: { app: 'shop' }, id: 's:0' });
  expect(pairs.length).toBeLessThan(2010);
  expect(pairs).toEqual(
    expect.arrayContaining([fieldPair('user.id', '42'), fieldPair('app', 'shop'), fieldPair('id', 's:0')]),
  );
});
