import { configure, flush, getLogger } from 'stowlog';
import { flightRecorder, only } from 'stowlog/filters';
import { recordingAppender } from 'stowlog/testing';
import { describe, expect, test, vi } from 'vitest';
import { recordLogs } from '../../support/record-logs.js';

function passed(options, act) {
  const appender = recordingAppender();
  recordLogs({ trace: true, appenders: [only(options, appender)] });
  act(getLogger('app'));
  return appender.records.map(({ message }) => message);
}

test.each([
  ['warn', ['fatal', 'error', 'warn']],
  ['ERROR', ['fatal', 'error']],
  [1, ['fatal']],
  ['off', []],
  [undefined, ['fatal', 'error', 'warn', 'ludicrous']],
])('level %s is a threshold', (level, expected) => {
  const logEach = (log) => {
    for (const name of ['fatal', 'error', 'warn', 'ludicrous']) log[name](name);
  };
  expect(passed({ level }, logEach)).toEqual(expected);
});

test('a record has to meet every condition', () => {
  const messages = passed({ level: 'debug', kinds: ['entry', 'object'] }, (log) => {
    log.entry('entry');
    log.info('wrong kind');
    log.infoObject('object', 1);
    log.verboseObject('wrong level', 1);
  });
  expect(messages).toEqual(['entry', 'object']);
});

test('names cover descendants and instances, and except wins', () => {
  const messages = passed({ loggers: ['shop'], except: ['shop.ads', 'shop.Cart.7'] }, () => {
    for (const name of ['shop', 'shop.Cart', 'shopping', 'shop.ads.Banner', 'shop.adsl'])
      getLogger(name).info(name);
    for (const instance of [7, 70]) getLogger('shop.Cart', { instance }).info(instance);
  });
  expect(messages).toEqual(['shop', 'shop.Cart', 'shop.adsl', '70']);
});

test('a wrong option is named', () => {
  const appender = recordingAppender();
  expect(() => only({ level: 'loud' }, appender)).toThrow('"loud"');
  expect(() => only({ kinds: ['error'] }, appender)).toThrow('"kinds"');
  expect(() => only({ logger: ['a'] }, appender)).toThrow('"logger"');
});

describe.each([only, flightRecorder])('$name as a wrapper', (wrapper) => {
  test('passes flush through, so that an appender behind two wrappers counts once', async () => {
    const appender = Object.assign(() => {}, {
      flush: async () => ({ delivered: 3, pending: 2, dropped: 1 }),
    });
    recordLogs({ appenders: [wrapper({}, appender), wrapper({}, only({}, appender))] });
    expect(await flush()).toEqual({ delivered: 3, pending: 2, dropped: 1 });
  });

  test('passes close through, so that an appender is closed once its last wrapper is gone', () => {
    const close = vi.fn();
    const appender = Object.assign(recordingAppender(), { close });
    recordLogs({ appenders: [wrapper({}, appender)] });
    recordLogs({ appenders: [wrapper({}, appender), wrapper({}, appender)] });
    expect(close).not.toHaveBeenCalled();
    configure({ appenders: [] });
    expect(close).toHaveBeenCalledOnce();
  });

  test('lets the rejection of an async appender reach onError', async () => {
    const { errors } = recordLogs({ appenders: [wrapper({}, () => Promise.reject('disk full'))] });
    getLogger('app').info('Hello');
    await expect.poll(() => errors).toEqual(['disk full']);
  });

  test('needs an appender', () => {
    expect(() => wrapper({})).toThrow('"appender"');
  });
});
