import type { Host } from '../../config/host.js';
import type { Component } from '../../config/log4j/component.js';
import type { RollOptions } from '../../config/roll-options.js';
import type { Appender, Layout } from '../../core/logger/types.js';
import { fileAppender } from '../file-appender.js';
import { escapePercent, readPath } from './read-path.js';
import { rollOption } from './roll-option.js';
import { type FilePlan, readPolicies } from './rolling-policies.js';

/** Log4j's extras have a class of the same name as its own, in another package. */
function rollsByPolicy(appender: Component): boolean {
  const className = appender.setting.text() ?? '';
  if (appender.type !== 'RollingFileAppender' || className === 'org.apache.log4j.RollingFileAppender')
    return false;
  return className.includes('.rolling.') || appender.part('rollingPolicy').setting.isPresent;
}

function rollOfType(appender: Component): RollOptions | undefined {
  if (appender.type === 'RollingFileAppender') {
    const size = rollOption(appender.parameter('MaxFileSize'), 'size') ?? '10MB';
    const count = appender.parameter('MaxBackupIndex');
    // A count that cannot be read must not make us delete all but one of the user's files.
    return { size, name: '%f.%b', keep: count.isPresent ? rollOption(count, 'keep', Number) : 1 };
  }
  if (appender.type === 'DailyRollingFileAppender') {
    return { datePattern: rollOption(appender.parameter('DatePattern'), 'datePattern') ?? "'.'yyyy-MM-dd" };
  }
}

function planOf(appender: Component, host: Host, ownRoll?: RollOptions): FilePlan {
  const file = readPath(appender.parameter('File'));
  if (!ownRoll && rollsByPolicy(appender)) return readPolicies(appender, file, host);
  return { path: file && escapePercent(file), roll: ownRoll ?? rollOfType(appender) };
}

export function log4jFile(
  appender: Component,
  layout: Layout,
  host: Host,
  ownRoll?: RollOptions,
): Appender | undefined {
  const { path, roll } = planOf(appender, host, ownRoll);
  if (!path) return appender.setting.warn('is left out, because it has no File');
  const append = appender.parameter('Append').flag();
  const { timeZone } = host.layoutOptions;
  return appender.setting.attempt(() =>
    fileAppender({ path, layout, append, roll: roll && { timeZone, ...roll } }),
  );
}
