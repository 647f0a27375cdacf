import type { Appender } from '../../core/logger/types.js';
import { wrap } from '../../filters/wrap.js';
import { construct, factoryFor, isFunctionOrOptions, unsupportedClass } from '../classes/construct.js';
import { type Host, STREAMS } from '../host.js';
import type { RollOptions } from '../roll-options.js';
import type { Component } from './component.js';
import { readGate } from './filters.js';
import { readLayout } from './layouts.js';

/** Parameters that tune Java's streams and queues. Here every line is written at once. */
const NEEDLESS = ['ImmediateFlush', 'BufferedIO', 'BufferSize', 'Follow', 'Blocking', 'LocationInfo'];

/** `referred` reads the appenders that this one refers to. */
function createOutlets(name: string, appender: Component, host: Host, referred: () => Appender[]) {
  const layout = () => readLayout(appender.part('layout'), host);
  if (factoryFor(appender, host)) {
    const context = { name, layout: layout(), appenders: referred() };
    const expected = 'an appender or roll options';
    const made = construct<Appender | RollOptions>(appender, host, expected, isFunctionOrOptions, context);
    return typeof made === 'object' ? host.log4jFile(appender, context.layout, made) : made;
  }
  const { type, references, setting } = appender;
  if (type === 'AsyncAppender') {
    return references.length ? referred() : setting.warn('is left out, because it has no appender-ref');
  }
  if (!/^(Null|Console|((Daily)?Rolling)?File)Appender$/.test(type))
    return unsupportedClass('appender', appender);
  for (const reference of references) reference.setting.warn(`a ${type} passes no records on`);
  if (type === 'NullAppender') return () => {};

  const encoding = appender.parameter('Encoding');
  if (!/^(utf-?8)?$/i.test(encoding.text() ?? ''))
    encoding.warn(`lines are written in UTF-8, not ${encoding.text()}`);
  if (type !== 'ConsoleAppender') return host.log4jFile(appender, layout());
  return host.console(appender.parameter('Target').choice(...STREAMS) ?? 'System.out', layout());
}

/**
 * What an appender of the file comes to, behind its threshold and filters. An `AsyncAppender` is one for each
 * appender behind it, so that `flush` and `close` reach them all. One that cannot apply is none.
 */
export function readAppender(
  name: string,
  appender: Component,
  host: Host,
  referred: () => Appender[],
): Appender[] {
  const outlets = createOutlets(name, appender, host, referred);
  if (!outlets) return [];
  const takes = readGate(appender, host);
  for (const needless of NEEDLESS) appender.parameter(needless).isRead = true;
  // Log4j's default handler, which does what `onError` does.
  const errorHandler = appender.part('errorHandler');
  if (!/^(OnlyOnceErrorHandler)?$/.test(errorHandler.type)) unsupportedClass('error handler', errorHandler);
  errorHandler.skip();
  appender.warnOfUnread();
  return [outlets]
    .flat()
    .map((outlet) => wrap(outlet, (record) => (takes(record) ? outlet(record) : undefined)));
}
