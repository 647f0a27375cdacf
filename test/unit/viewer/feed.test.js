import { expect, test } from 'vitest';
import { addArrivals, addPage } from '../../../src/viewer/data/feed.js';

const at = (...times) => times.map((time) => ({ id: `s:${time}`, time, receivedAt: 60_000 }));

test('merges arrivals by id, in the order of the server', () => {
  const records = ['a:9', 'b:1', 'a:10', 'a:9'].map((id) => ({ id, time: 5 }));
  const feed = addArrivals({ records: at(7, 3) }, records, 100);
  expect(feed.records.map(({ id }) => id)).toEqual(['s:7', 'b:1', 'a:10', 'a:9', 's:3']);
});

test('sets a late record aside when it would hide a gap', () => {
  const paged = addPage({ records: [] }, { records: at(9, 8), next: 'c' });
  expect(addArrivals(paged, at(10, 2), 100)).toEqual({
    records: at(10, 9, 8),
    older: { cursor: 'c' },
    late: at(2),
  });
  expect(addArrivals({ records: at(9, 8) }, at(2), 100)).toEqual({ records: at(9, 8, 2) });
});

test('does not call a prompt record late because newer ones have filled the page', () => {
  const paged = addPage({ records: [] }, { records: at(59_999, 59_998), next: 'c' });
  expect(addArrivals(paged, at(59_997), 100)).toEqual(paged);
});

test('pages on from the last record kept when it is full', () => {
  const feed = addArrivals({ records: at(9, 8, 7), older: { cursor: 'c' } }, at(11, 10), 3);
  expect(feed).toEqual({ records: at(11, 10, 9), older: { until: 10 } });
  expect(addPage(feed, { records: at(9, 8), next: 'd' })).toEqual({
    records: at(11, 10, 9, 8),
    older: { until: 10, cursor: 'd' },
  });
});
