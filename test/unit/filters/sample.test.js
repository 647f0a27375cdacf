import { getLogger, setContext } from 'stowlog';
import { sample } from 'stowlog/filters';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

const log = getLogger('app');

function keptVisits(rate) {
  const { records } = recordLogs({ processors: [sample({ rate })] });
  for (let visit = 0; visit < 5000; visit++) {
    setContext({ visit: `v${visit}` });
    log.info('first');
    log.warn('second');
  }
  return records.map(({ context }) => context.visit);
}

test.each([0.01, 0.25, 0.9])('keeps about %d of visits, each whole', (rate) => {
  const kept = keptVisits(rate);
  expect(kept).toEqual([...new Set(kept)].flatMap((visit) => [visit, visit]));
  expect(Math.abs(kept.length / 10_000 - rate)).toBeLessThan(3 * Math.sqrt((rate * (1 - rate)) / 5000));
});

test('0 keeps none and 1 keeps all', () => {
  expect(keptVisits(0)).toHaveLength(0);
  expect(keptVisits(1)).toHaveLength(10_000);
});

test('a new processor, as after a reload, makes the same choices', () => {
  expect(keptVisits(0.5)).toEqual(keptVisits(0.5));
});

test('errors always pass', () => {
  const { records } = recordLogs({ processors: [sample({ rate: 0 })] });
  for (const level of ['warn', 'error', 'fatal']) log[level](level);
  expect(records.map(({ level }) => level)).toEqual(['error', 'fatal']);
});

test.each([
  [0.49, 0.99, 2],
  [0.5, 0, 0],
])('without a visit, the first draw (%d) decides for all', (first, later, count) => {
  const random = vi.spyOn(Math, 'random').mockReturnValueOnce(first).mockReturnValue(later);
  onTestFinished(() => random.mockRestore());
  const { records } = recordLogs({ processors: [sample({ rate: 0.5 })] });
  log.info('first');
  log.info('second');
  expect(records).toHaveLength(count);
});

test.each([undefined, -1, 50, '0.5', Number.NaN])('refuses the rate %o', (rate) => {
  expect(() => sample({ rate })).toThrow('"rate"');
});
