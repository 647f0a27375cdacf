import { factoryFor, unsupportedClass } from '../../config/classes/construct.js';
import type { Host } from '../../config/host.js';
import type { Component } from '../../config/log4j/component.js';
import type { RollOptions } from '../../config/roll-options.js';
import type { Setting } from '../../config/settings/setting.js';
import { escapePercent, readPath } from './read-path.js';
import { canRoll, checkedRoll, rollOfClass, rollOption } from './roll-option.js';

/** A file and how it rolls, as `fileAppender` takes them. */
export interface FilePlan {
  path?: string;
  roll?: RollOptions;
}

const DATE = /%d\{([^}]*)\}/g;
const ZONED_DATE = /(%d\{[^}]*\})\{([^}]*)\}/;

/** Reads `FileNamePattern` with a format for each `%d`, and without the ending that asks for compression. */
function readNamePattern(setting: Setting): string | undefined {
  const written = readPath(setting);
  if (!written) return setting.warn('it needs a FileNamePattern');
  const pattern = written.replace(/\.(gz|zip)$/, '');
  if (pattern !== written) setting.warn('rolled files are not compressed, and their names lack that ending');
  return pattern.replace(/%%|%d(?:ate)?(\{[^}]*\})?|%index/g, (token, format = '{yyyy-MM-dd}') =>
    token === '%%' ? token : token === '%index' ? '%i' : `%d${format}`,
  );
}

/** Rolled files share one folder, so any that the pattern would make for a date become part of the name. */
function toArchive(setting: Setting, pattern: string): RollOptions {
  const fixed = pattern.slice(0, `${pattern}%d`.search(/%[dib]/));
  const start = fixed.search(process.platform === 'win32' ? /[^/\\]*$/ : /[^/]*$/);
  const name = pattern.slice(start);
  if (name.includes('/'))
    setting.warn('rolled files stay in one folder, with "-" in their names for each "/"');
  return { directory: pattern.slice(0, start).replaceAll('%%', '%') || '.', name: name.replaceAll('/', '-') };
}

function timeBased(policy: Component, active: string | undefined): FilePlan {
  const setting = policy.parameter('FileNamePattern');
  const zoned = readNamePattern(setting);
  if (!zoned) return { path: active };
  const [, , timeZone] = ZONED_DATE.exec(zoned) ?? [];
  const pattern = zoned.replace(ZONED_DATE, '$1');
  const roll = checkedRoll(setting, () => {
    const formats = Array.from(pattern.matchAll(DATE), ([, format]) => format);
    if (!formats.length) throw new Error('it needs a date, such as %d{yyyy-MM-dd}');
    // Only its finest field counts.
    const datePattern = formats.join(' ').replaceAll('/', '-');
    const archive = active ? toArchive(setting, pattern) : { name: '%f.%i' };
    return { datePattern, ...archive, ...(timeZone && { timeZone }) };
  });
  // With no active file, Log4j writes to the dated name itself.
  return { path: active ?? (roll && pattern.replaceAll('%i', '0')), roll };
}

function fixedWindow(policy: Component, active: string | undefined): FilePlan {
  const setting = policy.parameter('FileNamePattern');
  const pattern = readNamePattern(setting);
  if (!pattern) return { path: active };
  const [least, most] = [policy.parameter('MinIndex'), policy.parameter('MaxIndex')];
  const lowest = rollOption(least, 'keep', Number) ?? 1;
  const highest = most.isPresent ? rollOption(most, 'keep', Number) : 7;
  // With no active file, Log4j writes to the lowest index itself.
  const firstRolled = active ? lowest : lowest + 1;
  if (firstRolled !== 1) least.warn(`rolled files are numbered from 1, not from ${firstRolled}`);
  const roll = checkedRoll(setting, () => {
    if (!pattern.includes('%i')) throw new Error('it needs %i, the index');
    // A count that cannot be right must not make us delete the user's files.
    const keep = highest !== undefined && highest >= firstRolled ? highest - firstRolled + 1 : undefined;
    return { keep, ...toArchive(setting, pattern.replace('%i', '%b')) };
  });
  return { path: active ?? (roll && pattern.replace('%i', '0')), roll };
}

function readRollingPolicy(policy: Component, file: string | undefined, host: Host): FilePlan {
  const active = readPath(policy.parameter('ActiveFileName')) ?? file;
  const path = active && escapePercent(active);
  if (factoryFor(policy, host)) return { path, roll: rollOfClass(policy, host) };
  if (policy.type === 'TimeBasedRollingPolicy') return timeBased(policy, path);
  if (policy.type === 'FixedWindowRollingPolicy') return fixedWindow(policy, path);
  if (policy.setting.isPresent) unsupportedClass('policy', policy);
  policy.skip();
  return { path };
}

function readTriggeringPolicy(policy: Component, host: Host): RollOptions | undefined {
  if (factoryFor(policy, host)) return rollOfClass(policy, host);
  if (policy.type === 'SizeBasedTriggeringPolicy') {
    return { size: rollOption(policy.parameter('MaxFileSize'), 'size') ?? '10MB' };
  }
  if (policy.setting.isPresent) unsupportedClass('policy', policy);
  policy.skip();
}

/** The `RollingFileAppender` of Log4j's extras: one policy names the files, and the other says when to roll. */
export function readPolicies(appender: Component, file: string | undefined, host: Host): FilePlan {
  const { path, roll: named } = readRollingPolicy(appender.part('rollingPolicy'), file, host);
  const roll = { ...named, ...readTriggeringPolicy(appender.part('triggeringPolicy'), host) };
  if (canRoll(roll)) return { path, roll };
  if (path) appender.setting.warn('the file never rolls, because no policy says when');
  return { path };
}
