import { existsSync, mkdirSync, renameSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { configure, flush, getLogger } from 'stowlog';
import { fileAppender } from 'stowlog/node';
import { describe, expect, test, vi } from 'vitest';
import { readInOrder } from '../../support/log-folder.js';
import { logToFile } from '../../support/log-to-file.js';

const aSecondLater = () => vi.setSystemTime(Date.now() + 1000);
const withFields = ({ message, fields }) => (fields ? JSON.stringify(fields) : message);

describe('writing', () => {
  test('a line is in the file, and its folders are made, when the log call returns', async () => {
    const { log, files } = logToFile({ path: 'a/b/app.log', layout: undefined });
    log('Grüße 🌍\nforged');
    expect(files()['a/b/app.log']).toMatch(/^\w{3} [\d/]+ [\d:.]+\| {3}\|main\|app\|Grüße 🌍\\nforged\n$/);
    expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 0 });
  });

  test('the disk is not touched before the first line', () => {
    expect(logToFile({ append: false }, { 'app.log': 'old\n' }).files()).toEqual({ 'app.log': 'old\n' });
  });

  test.each([
    ['appends by default', undefined, 'old\n', 'old\nnew\n'],
    ['starts afresh with append: false', false, 'old\n', 'new\n'],
    ['does not join a line to half of one', true, 'ol', 'ol\nnew\n'],
  ])('%s', (_, append, before, after) => {
    const { log, files } = logToFile({ append }, { 'app.log': before });
    log('new');
    expect(files()).toEqual({ 'app.log': after });
  });

  test('without roll, a date in the path is that of the first line', () => {
    const { logAt, files } = logToFile({ path: '50%25 %%d/app-%d{yyyyMMdd-HHmmss}.log' });
    logAt(new Date(2025, 2, 8, 9, 5, 7), 'a');
    logAt(new Date(2025, 2, 9), 'b');
    expect(files()).toEqual({ '50%25 %d/app-20250308-090507.log': 'a\nb\n' });
  });
});

describe('two appenders on one path', () => {
  test('a reload neither empties the file nor forgets its size', () => {
    const { log, files, newAppender } = logToFile({ append: false, roll: { size: 6 } });
    for (const message of 'abcde') {
      log(message);
      configure({ appenders: [newAppender()] });
    }
    expect(files()).toEqual({ 'app.log.1': 'a\nb\nc\n', 'app.log': 'd\ne\n' });
  });

  test('the old one, though closed, keeps its late lines in order with those of the new one', () => {
    const { appender, newAppender, folder } = logToFile({ roll: { size: 20 } });
    const successor = newAppender({ roll: { size: 7 } });
    configure({ appenders: [successor] });
    const messages = Array.from({ length: 50 }, (_, index) => `${index}`);
    for (const message of messages) (message % 3 ? appender : successor)({ time: Date.now(), message });
    expect(readInOrder(folder)).toBe(`${messages.join('\n')}\n`);
  });

  test('they may come from two copies of the package', async () => {
    const { log, files, folder } = logToFile({ roll: { size: 4 } });
    vi.resetModules();
    const copy = await import('stowlog/node');
    expect(copy.fileAppender).not.toBe(fileAppender);
    const other = copy.fileAppender({ path: join(folder, 'app.log'), layout: () => 'x', append: false });
    log('a');
    other({ time: Date.now() });
    log('b');
    other({ time: Date.now() });
    expect(files()).toEqual({ 'app.log.1': 'a\nx\n', 'app.log': 'b\nx\n' });
  });
});

describe('other programs', () => {
  test.each([
    ['moved', (path) => renameSync(path, `${path}.old`), { 'app.log.old': 'a\n', 'app.log': 'b\n' }],
    ['deleted', (path) => rmSync(path), { 'app.log': 'b\n' }],
    ['emptied', (path) => truncateSync(path), { 'app.log': 'b\n' }],
  ])('a file that was %s is noticed', (_, change, expected) => {
    const { log, files, folder, errors } = logToFile();
    log('a');
    change(join(folder, 'app.log'));
    aSecondLater();
    log('b');
    expect(files()).toEqual(expected);
    expect(errors).toEqual([]);
  });

  test('a file that someone else has just rolled is not rolled again', () => {
    const { log, files, folder } = logToFile({ roll: { size: 4 } });
    log('a', 'b');
    renameSync(join(folder, 'app.log'), join(folder, 'app.log.1'));
    writeFileSync(join(folder, 'app.log'), 'x\n');
    log('c');
    expect(files()).toEqual({ 'app.log.1': 'a\nb\n', 'app.log': 'x\nc\n' });
  });
});

describe('failures', () => {
  test.skipIf(!existsSync('/dev/full'))(
    'a full disk is reported once a minute, and each line counted',
    async () => {
      const { log, errors, folder } = logToFile({ roll: { size: 1 } });
      const path = join(folder, 'app.log');
      symlinkSync('/dev/full', path);
      log('a', 'b', 'c');
      expect(errors).toMatchObject([{ code: 'ENOSPC', path }]);
      vi.setSystemTime(Date.now() + 60_000);
      log('d');
      expect(errors).toHaveLength(2);
      expect(await flush()).toEqual({ delivered: 0, pending: 0, dropped: 4 });
    },
  );

  test('once writing works again, even after a reload, the file says how many lines are missing', () => {
    const { log, files, folder, errors, newAppender } = logToFile({ layout: withFields });
    mkdirSync(join(folder, 'app.log'));
    log('a', 'b');
    rmSync(join(folder, 'app.log'), { recursive: true });
    configure({ appenders: [newAppender()] });
    log('c', 'd');
    expect(files()).toEqual({ 'app.log': '{"dropped":2}\nc\nd\n' });
    expect(errors).toMatchObject([{ code: 'EISDIR' }]);
  });

  test('a layout that throws costs only its own line', async () => {
    const { files, errors } = logToFile({ layout: (record) => record.fields.user.name });
    getLogger('app').info('no user');
    getLogger('app').info({ user: { name: 'Ada' } });
    expect(files()['app.log']).toMatch(/^.*\|stowlog\|Dropped .*\{dropped: 1\}\nAda\n$/);
    expect(errors).toEqual([expect.any(TypeError)]);
    expect(await flush()).toEqual({ delivered: 1, pending: 0, dropped: 1 });
  });

  test('a roll that fails loses nothing, lets onError write, and is tried again', () => {
    const { log, files, folder, newAppender } = logToFile({}, { old: 'not a folder' });
    const appender = newAppender({ roll: { size: 2, directory: join(folder, 'old') } });
    configure({
      appenders: [appender],
      onError: ({ code }) => appender({ time: Date.now(), message: code }),
    });
    log('a', 'b', 'c');
    rmSync(join(folder, 'old'));
    aSecondLater();
    log('d');
    expect(files()).toEqual({ 'old/app.log.1': 'a\nb\nEEXIST\nc\n', 'app.log': 'd\n' });
  });
});

test.each([
  [{ path: undefined }, '"path"'],
  [{ path: '' }, '"path"'],
  [{ path: 'app-%d{yyyy.log' }, '"path"'],
  [{ path: 'app-%d{qq}.log' }, '"qq"'],
  [{ layout: '%m' }, '"layout"'],
  [{ append: 'false' }, '"append"'],
  [{ rol: {} }, 'unknown option "rol"'],
  [{ roll: true }, '"roll"'],
  [{ roll: { keep: 3 } }, '"roll" needs'],
  [{ roll: { size: 0 } }, '"size"'],
  [{ roll: { size: '10 pages' } }, '"size"'],
  [{ roll: { every: 'fortnight' } }, '"every"'],
  [{ roll: { every: 0.5 } }, '"every"'],
  [{ roll: { at: '24:00' } }, '"at"'],
  [{ roll: { at: '0:00', every: 'day' } }, '"every" and "at"'],
  [{ roll: { datePattern: "'.day'yyyy" } }, '"datePattern"'],
  [{ roll: { datePattern: 'yyyy/MM' } }, '"datePattern"'],
  [{ roll: { size: 1, timeZone: 'Mars/Olympus' } }, 'Mars/Olympus'],
  [{ roll: { size: 1, name: '%q' } }, '"%q"'],
  [{ roll: { size: 1, name: '%f.%d' } }, '"%d"'],
  [{ roll: { size: 1, name: '../%f' } }, '"name"'],
  [{ roll: { size: 1, name: '%i.%b' } }, 'only one of'],
  [{ roll: { size: 1, keep: -1 } }, '"keep"'],
])('%j is refused at set-up', (options, message) => {
  expect(() => fileAppender({ path: 'app.log', ...options })).toThrow(message);
});
