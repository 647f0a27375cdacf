import { existsSync, mkdirSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { configure, getLogger } from 'stowlog';
import { describe, expect, test, vi } from 'vitest';
import { logFolder, readFolder, readInOrder } from '../../support/log-folder.js';
import { logToFile } from '../../support/log-to-file.js';

describe('by size', () => {
  test('counts bytes, and gives a line that is too long a file of its own', () => {
    const { log, files } = logToFile({ roll: { size: 6 } });
    log('é', 'é', 'a', 'far too long', 'b');
    expect(files()).toEqual({
      'app.log.1': 'é\né\n',
      'app.log.2': 'a\n',
      'app.log.3': 'far too long\n',
      'app.log': 'b\n',
    });
  });

  test.each([
    ['10b', 10],
    ['2K', 2048],
    ['1.5 kb', 1536],
    ['1MB', 1024 ** 2],
  ])('%s is %i bytes, and what the file already holds counts', (size, bytes) => {
    const { log, files } = logToFile({ roll: { size } }, { 'app.log': '\n'.repeat(bytes - 2) });
    log('a', '');
    expect(files()['app.log.1']).toHaveLength(bytes);
  });

  test('any lines, limits and reloads leave every line whole, in order and within the limit', () => {
    const step = fc.record({ message: fc.string({ unit: 'grapheme', maxLength: 9 }), reload: fc.boolean() });
    const property = fc.property(
      fc.array(step, { maxLength: 30 }),
      fc.integer({ min: 1, max: 99 }),
      (steps, size) => {
        const { log, files, folder, newAppender } = logToFile({ append: false, roll: { size } });
        for (const { message, reload } of steps) {
          if (reload) configure({ appenders: [newAppender()] });
          log(message);
        }
        expect(readInOrder(folder)).toBe(steps.map(({ message }) => `${message}\n`).join(''));
        for (const text of Object.values(files())) {
          expect(text).toMatch(Buffer.byteLength(text) > size ? /^[^\n]*\n$/ : /\n$/);
        }
      },
    );
    fc.assert(property, { seed: 6, numRuns: 40 });
  });
});

describe("by the user's function", () => {
  test('it is told the size and age of the file', () => {
    const when = vi.fn(({ created, now }) => now - created >= 5000);
    const { logAt, files } = logToFile({ roll: { when } });
    for (const second of [1, 5, 6, 7]) logAt(second * 1000, second);
    expect(files()).toEqual({ 'app.log.1': '1\n5\n', 'app.log': '6\n7\n' });
    expect(when).toHaveBeenLastCalledWith({ size: 2, created: 6000, now: 7000 });
  });

  test('if it throws, the line is written and the other limits hold', () => {
    const { log, files, errors } = logToFile({ roll: { size: 4, when: () => JSON.parse('{') } });
    log('a', 'b', 'c');
    expect(files()).toEqual({ 'app.log.1': 'a\nb\n', 'app.log': 'c\n' });
    expect(errors).toEqual([expect.any(SyntaxError)]);
  });

  test('it may log', () => {
    const when = vi.fn(() => true).mockImplementationOnce(() => !getLogger('app').info('asked'));
    const { log, files } = logToFile({ roll: { when } });
    log('a', 'b');
    expect(files()).toEqual({ 'app.log.1': 'a\n', 'app.log': 'asked\nb\n' });
  });
});

describe('names', () => {
  test("Simple Log's counter goes on from the highest in the directory", () => {
    const { log, files } = logToFile({ roll: { size: 1, name: '%h-%f' } }, { '00000009-app.log': 'old\n' });
    log('a', 'b', 'c');
    expect(files()).toEqual({
      '00000009-app.log': 'old\n',
      '0000000A-app.log': 'a\n',
      '0000000B-app.log': 'b\n',
      'app.log': 'c\n',
    });
  });

  test("Log4j's backups move up, and the last falls off", () => {
    const { log, files } = logToFile({ roll: { size: 1, name: '%f.%b', keep: 2 } });
    log(...'abcde');
    expect(files()).toEqual({ 'app.log.2': 'c\n', 'app.log.1': 'd\n', 'app.log': 'e\n' });
  });

  test('a shift of backups that a crash cut short is finished', () => {
    const existing = { 'app.log.3': 'a\n', 'app.log.1': 'b\n', 'app.log': 'c\n' };
    const { log, files } = logToFile({ roll: { size: 1, name: '%f.%b' } }, existing);
    log('d');
    expect(files()).toEqual({ 'app.log.3': 'a\n', 'app.log.2': 'b\n', 'app.log.1': 'c\n', 'app.log': 'd\n' });
  });

  test('%d is when the file was begun, and %D when it was rolled', () => {
    const { logAt, files } = logToFile({
      roll: { size: 1, name: '%d{HHmm}-%D{HHmm} 100%%', timeZone: 'GMT+2' },
    });
    logAt('2025-01-01T08:00Z', 'a');
    logAt('2025-01-01T09:30Z', 'b');
    expect(files()).toEqual({ '1000-1130 100%': 'a\n', 'app.log': 'b\n' });
  });

  test('a name that is taken, by a file or a folder, is never overwritten', () => {
    const { log, files, folder } = logToFile({ roll: { size: 1, name: 'backup' } }, { backup: 'old\n' });
    mkdirSync(join(folder, 'backup.1'));
    log('a', 'b', 'c');
    expect(files()).toEqual({ backup: 'old\n', 'backup.2': 'a\n', 'backup.3': 'b\n', 'app.log': 'c\n' });
  });

  const hasSecondDisk = existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync(tmpdir()).dev;
  test.skipIf(!hasSecondDisk)('the directory may be on another disk', () => {
    const directory = logFolder('/dev/shm');
    const { log, files } = logToFile({ roll: { size: 1, directory, keep: 2 } });
    log(...'abcd');
    expect(readFolder(directory)).toEqual({ 'app.log.2': 'b\n', 'app.log.3': 'c\n' });
    expect(files()).toEqual({ 'app.log': 'd\n' });
  });
});

describe('keep', () => {
  test.each([
    [{ keep: 2 }, { 'app.log.10': 'j\n', 'app.log.11': 'k\n' }],
    [
      { keep: 2, name: 'backup' },
      { 'backup.9': 'j\n', 'backup.10': 'k\n' },
    ],
    [{ keep: 1, name: '%f' }, { 'app.log.11': 'k\n' }],
    [{ keep: 0 }, {}],
  ])('%j leaves the newest', (roll, rolled) => {
    const { log, files } = logToFile({ roll: { size: 1, ...roll } });
    log(...'abcdefghijkl');
    expect(files()).toEqual({ ...rolled, 'app.log': 'l\n' });
  });

  test.each([
    ['%f.%i', 'app.log.7', ['app.log.7.gz', 'app.log.bak', 'appxlog.7', 'my-app.log.7', 'app.log.07']],
    ['%f.%d{yyyy-MM-dd}', 'app.log.2020-01-31.2', ['app.log.1', 'app.log.1-2-3', 'app.log.2020-01-31.gz']],
    ['%f.%d{EEE-MMM}', 'app.log.Tue-Feb', ['app.log.old-bak']],
    ["%d{''yy'T'H}(%f)", "'25T9(app.log)", ["'25T9app.log", "'2025T9(app.log)"]],
  ])('with %s it deletes %s and nothing that only looks alike', (name, own, others) => {
    const bystanders = Object.fromEntries(others.map((other) => [other, '']));
    const { log, files } = logToFile({ roll: { size: 9, name, keep: 0 } }, { ...bystanders, [own]: '' });
    log('a');
    expect(files()).toEqual({ ...bystanders, 'app.log': 'a\n' });
  });

  test('dated files go by age, not by the alphabet', () => {
    const existing = { 'app.log.Jan': '', 'app.log.Feb': '', 'app.log.Mar': '' };
    const { log, files, folder } = logToFile({ roll: { datePattern: '.MMM', keep: 2 } }, existing);
    for (const [age, name] of Object.keys(existing).entries())
      utimesSync(join(folder, name), age + 1, age + 1);
    log('a');
    expect(files()).toEqual({ 'app.log.Feb': '', 'app.log.Mar': '', 'app.log': 'a\n' });
  });
});
