import { factoryFor, unsupportedClass } from '../../config/classes/construct.js';
import type { Host } from '../../config/host.js';
import type { RollOptions } from '../../config/roll-options.js';
import type { Settings } from '../../config/settings/settings.js';
import type { Appender, Layout } from '../../core/logger/types.js';
import { isString } from '../../core/support/check-options.js';
import { type FormatArgument, parseMessageFormat } from '../../layouts/message-format.js';
import { fileAppender } from '../file-appender.js';
import { escapePercent, readPath, warnOfOddPath } from './read-path.js';
import { rollOfClass, rollOption } from './roll-option.js';

/** Java's own date styles hold slashes and colons, which a file's name cannot. */
function datePatternOf({ type, style = '' }: FormatArgument): string {
  if (!/^\s*(short|medium|long|full|)\s*$/i.test(style)) return style;
  return type === 'date' ? 'yyyy-MM-dd' : type === 'time' ? 'HH-mm-ss' : 'yyyy-MM-dd-HH-mm-ss';
}

/** Turns a `MessageFormat` name into one of `fileAppender`'s. */
function translateName(name: string, dateLetter: 'd' | 'D', counter?: string): string {
  const translate = (argument: FormatArgument) => {
    if (argument.index === 0) return `%${dateLetter}{${datePatternOf(argument)}}`;
    return (argument.index === 1 && counter) || `{${argument.index}}`;
  };
  return parseMessageFormat(name)
    .map((part) => (isString(part) ? escapePercent(part) : translate(part)))
    .join('');
}

function readRollover(settings: Settings, host: Host): RollOptions | undefined {
  const at = (name: string) => settings.get(`simplelog.rollover.${name}`);
  const size = rollOption(at('fileSize.size'), 'size') ?? '100M';
  const time = rollOption(at('timeOfDay.time'), 'at') ?? '0:00';
  for (const name of ['directory', 'filename']) readPath(at(name));
  const archive = {
    timeZone: rollOption(at('timeOfDay.timezone'), 'timeZone') ?? host.layoutOptions.timeZone,
    directory: rollOption(at('directory'), 'directory'),
    name: rollOption(at('filename'), 'name', (text) => translateName(text, 'D', '%h')) ?? '%h-%f',
  };
  // The file is checked before each line instead.
  at('period').isRead = true;

  const strategy = {
    setting: settings.get('simplelog.rollover'),
    parameters: settings.under('simplelog.rollover.'),
  };
  if (factoryFor(strategy, host)) {
    const rule = rollOfClass(strategy, host);
    return rule && { ...archive, ...rule };
  }
  if (strategy.setting.text()?.includes('.')) {
    settings.skip('simplelog.rollover.');
    return unsupportedClass('strategy', strategy);
  }
  const name = strategy.setting.choice('fileSize', 'timeOfDay');
  return name && { ...archive, ...(name === 'fileSize' ? { size } : { at: time }) };
}

export function simpleLogFile(settings: Settings, layout: Layout, host: Host): Appender | undefined {
  const file = settings.get('simplelog.logFile');
  const name = file.complete();
  const roll = readRollover(settings, host);
  // Under rollover Simple Log takes the name as it is, and always appends.
  const interpretName = settings.get('simplelog.logFile.interpretName').flag() !== false && !roll;
  const append = settings.get('simplelog.logFile.append').flag() !== false || !!roll;
  if (!name) return undefined;
  return file.attempt(() => {
    const path = interpretName ? translateName(name, 'd') : escapePercent(name);
    warnOfOddPath(file, path.replaceAll('%%', '%'));
    return fileAppender({ path, layout, append, roll });
  });
}
