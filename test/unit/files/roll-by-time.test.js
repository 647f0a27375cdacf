import { rmSync, truncateSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { configure } from 'stowlog';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { compilePeriods } from '../../../src/node/files/periods.js';
import { logToFile } from '../../support/log-to-file.js';

const HOUR_MS = 3_600_000;
const NEW_YORK = 'America/New_York';

/** Logs at both ends of a period, and at the start of the next. */
function expectPeriod(roll, start, end, suffix) {
  const { logAt, files } = logToFile({ roll });
  logAt(start, 'first');
  logAt(Date.parse(end) - 1, 'last');
  logAt(end, 'next');
  expect(files()).toEqual({ [`app.log.${suffix}`]: 'first\nlast\n', 'app.log': 'next\n' });
}

test.each([
  [{ every: 'month' }, '2024-02-01T00:00', '2024-03-01T00:00', '2024-02'],
  [{ every: 'month' }, '2024-12-01T00:00', '2025-01-01T00:00', '2024-12'],
  [{ every: 'week' }, '2024-12-29T00:00', '2025-01-05T00:00', '2024-12-29'],
  [{ every: 'day' }, '2025-01-31T00:00', '2025-02-01T00:00', '2025-01-31'],
  [{ every: 'half-day' }, '2025-01-31T12:00', '2025-02-01T00:00', '2025-01-31-12'],
  [{ every: 'hour' }, '2025-01-31T09:00', '2025-01-31T10:00', '2025-01-31-09'],
  [{ every: 'minute' }, '2025-01-31T09:59', '2025-01-31T10:00', '2025-01-31-09-59'],
  [{ every: 15 }, '2025-01-31T09:30', '2025-01-31T09:45', '2025-01-31-09-30'],
  [{ every: 360 }, '2025-01-31T06:00', '2025-01-31T12:00', '2025-01-31-06-00'],
  [{ at: '6:30' }, '2025-01-31T06:30', '2025-02-01T06:30', '2025-01-31'],
  [{ datePattern: "'.'yyyy-MM" }, '2025-01-01T00:00', '2025-02-01T00:00', '2025-01'],
  [{ datePattern: "'.'yyyy-ww" }, '2025-01-05T00:00', '2025-01-12T00:00', '2025-02'],
  [{ datePattern: "'.'yyyy-MM-dd'.hms'" }, '2025-01-05T00:00', '2025-01-06T00:00', '2025-01-05.hms'],
  [{ datePattern: "'.'yyyy-MM-dd-a" }, '2025-01-05T00:00', '2025-01-05T12:00', '2025-01-05-AM'],
  [{ datePattern: "'.'yyyy-MM-dd-HH" }, '2025-01-05T23:00', '2025-01-06T00:00', '2025-01-05-23'],
  [{ datePattern: "'.'yyyy-MM-dd-HH-mm" }, '2025-01-05T23:00', '2025-01-05T23:01', '2025-01-05-23-00'],
])('%j in Kathmandu covers %s to %s', (roll, start, end, suffix) => {
  expectPeriod({ ...roll, timeZone: 'Asia/Kathmandu' }, `${start}+05:45`, `${end}+05:45`, suffix);
});

describe('daylight saving', () => {
  test.each([
    ['a day of 23 hours', '0:00', NEW_YORK, '2025-03-09T00:00-05:00', '2025-03-10T00:00-04:00'],
    ['a day of 25 hours', '0:00', NEW_YORK, '2025-11-02T00:00-04:00', '2025-11-03T00:00-05:00'],
    [
      'a skipped time rolls at the jump',
      '2:30',
      NEW_YORK,
      '2025-03-08T02:30-05:00',
      '2025-03-09T03:00-04:00',
    ],
    ['a time just after the jump', '3:30', NEW_YORK, '2025-03-08T03:30-05:00', '2025-03-09T03:30-04:00'],
    [
      'a repeated time rolls the first time',
      '1:30',
      NEW_YORK,
      '2025-11-01T01:30-04:00',
      '2025-11-02T01:30-04:00',
    ],
    ['and not the second', '1:30', NEW_YORK, '2025-11-02T01:30-04:00', '2025-11-03T01:30-05:00'],
    ['a skipped midnight', '0:00', 'America/Santiago', '2025-09-06T00:00-04:00', '2025-09-07T01:00-03:00'],
    ['a repeated midnight', '0:00', 'America/Havana', '2024-11-03T00:00-04:00', '2024-11-04T00:00-05:00'],
    ['half an hour', '2:15', 'Australia/Lord_Howe', '2025-10-04T02:15+10:30', '2025-10-05T02:30+11:00'],
    ['a skipped day', '0:00', 'Pacific/Apia', '2011-12-29T00:00-10:00', '2011-12-31T00:00+14:00'],
  ])('%s', (_, at, timeZone, start, end) => {
    expectPeriod({ at, timeZone }, start, end, start.slice(0, 10));
  });

  test('the local zone is the default', () => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    onTestFinished(() => vi.unstubAllEnvs());
    expectPeriod({ every: 'day' }, '2025-10-26T00:00+02:00', '2025-10-27T00:00+01:00', '2025-10-26');
  });

  test('a file begun in the repeated hour does not roll when the time comes round again', () => {
    const { logAt, files } = logToFile({ roll: { at: '1:30', timeZone: NEW_YORK } });
    logAt('2025-11-02T01:10-05:00', 'a');
    logAt('2025-11-02T01:40-05:00', 'b');
    expect(files()).toEqual({ 'app.log': 'a\nb\n' });
  });

  test('the repeated hour gets a file of its own, and does not overwrite the first', () => {
    const { logAt, files } = logToFile({ roll: { datePattern: '.HH', timeZone: NEW_YORK } });
    for (const hour of [0, 1, 2, 3]) logAt(Date.parse('2025-11-02T00:30-04:00') + hour * HOUR_MS, hour);
    expect(files()).toEqual({
      'app.log.00': '0\n',
      'app.log.01': '1\n',
      'app.log.01.1': '2\n',
      'app.log': '3\n',
    });
  });

  test('around a change, each moment lies in one period and the next begins where it ends', () => {
    const change = fc.constantFrom(
      [NEW_YORK, '2025-03-09T07:00Z'],
      [NEW_YORK, '2025-11-02T06:00Z'],
      ['Europe/Berlin', '2025-03-30T01:00Z'],
      ['Pacific/Auckland', '2025-04-05T14:00Z'],
      ['Pacific/Auckland', '2025-09-27T14:00Z'],
      ['America/Santiago', '2025-04-06T03:00Z'],
      ['Antarctica/Troll', '2025-10-26T01:00Z'],
    );
    const schedule = fc.oneof(
      fc.record({ every: fc.constantFrom('month', 'week', 'day', 'half-day', 'hour', 5, 61, 90, 120) }),
      fc.record({ at: fc.constantFrom('0:00', '1:00', '1:30', '2:00', '2:30', '3:00', '23:30') }),
    );
    const minutes = fc.integer({ min: -180, max: 180 });
    const property = fc.property(change, schedule, minutes, ([timeZone, moment], roll, offset) => {
      const periodAt = compilePeriods({ ...roll, timeZone });
      const time = Date.parse(moment) + offset * 60_000;
      const { start, end } = periodAt(time);
      expect(start).toBeLessThanOrEqual(time);
      expect(end).toBeGreaterThan(time);
      expect(periodAt(end - 1)).toEqual({ start, end });
      expect(periodAt(end).start).toBe(end);
    });
    fc.assert(property, { seed: 6, numRuns: 1000 });
  });
});

describe('daily', () => {
  const roll = { every: 'day', timeZone: 'UTC' };

  test('quiet days leave no files, and a name is that of the day that it holds', () => {
    const { logAt, files } = logToFile({ roll });
    logAt('2025-01-01T10:00Z', 'a');
    logAt('2025-01-09T10:00Z', 'b');
    expect(files()).toEqual({ 'app.log.2025-01-01': 'a\n', 'app.log': 'b\n' });
  });

  test.each([
    ['2025-01-01T23:00Z', { 'app.log': 'old\nnew\n' }],
    ['2025-01-03T00:00Z', { 'app.log.2025-01-01': 'old\n', 'app.log': 'new\n' }],
  ])('a file found at %s is dated by its last change', (time, expected) => {
    const { logAt, files, folder } = logToFile({ roll }, { 'app.log': 'old\n' });
    const changed = new Date('2025-01-01T10:00Z');
    utimesSync(join(folder, 'app.log'), changed, changed);
    logAt(time, 'new');
    expect(files()).toEqual(expected);
  });

  test('with a size as well, the parts of a day are numbered', () => {
    const { logAt, files } = logToFile({ roll: { ...roll, size: 2 } });
    for (const [index, day] of [1, 1, 2, 3].entries()) logAt(`2025-01-0${day}T10:00Z`, index);
    expect(files()).toEqual({
      'app.log.2025-01-01': '0\n',
      'app.log.2025-01-01.1': '1\n',
      'app.log.2025-01-02': '2\n',
      'app.log': '3\n',
    });
  });

  test('a date in the path moves on, and keep covers the files left behind', () => {
    const { logAt, files } = logToFile({ path: '%d{yyyy/MM}/app-%d{dd}.log', roll: { ...roll, keep: 1 } });
    for (const day of [1, 2, 3, 3]) logAt(`2025-01-0${day}T10:00Z`, day);
    expect(files()).toEqual({ '2025/01/app-02.log': '2\n', '2025/01/app-03.log': '3\n3\n' });
  });

  test('a date in the path moves on from a file that another program has emptied', () => {
    const { logAt, files, folder } = logToFile({ path: 'app-%d{dd}.log', roll });
    logAt('2025-01-01T10:00Z', 'a');
    truncateSync(join(folder, 'app-01.log'));
    logAt('2025-01-02T10:00Z', 'b');
    expect(files()).toEqual({ 'app-01.log': '', 'app-02.log': 'b\n' });
  });

  test("a line stamped just before midnight stays in its day, but a record's time cannot force a roll", () => {
    const { appender, logAt, files } = logToFile({ roll });
    const midnight = Date.parse('2025-01-02T00:00Z');
    logAt(midnight - HOUR_MS, 'a');
    appender({ time: midnight + HOUR_MS, message: 'future' });
    vi.setSystemTime(midnight + 1);
    appender({ time: midnight - 1, message: 'b' });
    logAt(midnight + 2, 'c');
    appender({ time: midnight - 1, message: 'replayed' });
    logAt(midnight + 3, 'd');
    expect(files()).toEqual({ 'app.log.2025-01-01': 'a\nfuture\nb\n', 'app.log': 'c\nreplayed\nd\n' });
  });

  test('a roll that fails at midnight is made up for, under the name that was due', () => {
    const { logAt, files, folder, newAppender } = logToFile({}, { old: 'not a folder' });
    configure({
      appenders: [newAppender({ roll: { ...roll, directory: join(folder, 'old') } })],
      onError() {},
    });
    logAt('2025-01-01T10:00Z', 'a');
    logAt('2025-01-02T00:00Z', 'b');
    rmSync(join(folder, 'old'));
    logAt('2025-01-02T00:01Z', 'c');
    expect(files()).toEqual({ 'old/app.log.2025-01-01': 'a\nb\n', 'app.log': 'c\n' });
  });

  test('rolling carries on after the clock is set back', () => {
    const { logAt, files } = logToFile({ roll });
    for (const day of ['2035-01-01', '2025-01-01', '2025-01-02']) logAt(day, day);
    expect(files()).toEqual({ 'app.log.2025-01-01': '2035-01-01\n2025-01-01\n', 'app.log': '2025-01-02\n' });
  });
});
