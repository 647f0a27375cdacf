import type { Host } from '../../config/host.js';
import type { Settings } from '../../config/settings.js';
import { isString } from '../../core/support/check-options.js';
import { type FormatArgument, parseMessageFormat } from '../../layouts/message-format.js';
import { fileAppender } from '../file-appender.js';
import type { RollOptions } from '../files/roll-options.js';

const escapePercent = (text: string): string => text.replaceAll('%', '%%');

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

/** Reads one option of a roll. It is tried on its own, so that a wrong one is blamed on its own line. */
function rollOption<Name extends keyof RollOptions>(
  settings: Settings,
  key: string,
  name: Name,
  convert = (text: string) => text as RollOptions[Name],
): RollOptions[Name] | undefined {
  const text = settings.path(key);
  if (text === undefined) return undefined;
  return settings.attempt(key, () => {
    const value = convert(text);
    // Making an appender does not touch the disk.
    fileAppender({ path: 'trial', roll: { size: 1, [name]: value } });
    return value;
  });
}

function readRollover(settings: Settings, zone?: string): RollOptions | undefined {
  const key = (name: string) => `simplelog.rollover.${name}`;
  const strategy = settings.choice('simplelog.rollover', 'fileSize', 'timeOfDay');
  const size = rollOption(settings, key('fileSize.size'), 'size') ?? '100M';
  const at = rollOption(settings, key('timeOfDay.time'), 'at') ?? '0:00';
  const timeZone = rollOption(settings, key('timeOfDay.timezone'), 'timeZone') ?? zone;
  const directory = rollOption(settings, key('directory'), 'directory');
  const name =
    rollOption(settings, key('filename'), 'name', (text) => translateName(text, 'D', '%h')) ?? '%h-%f';
  // The file is checked before each line instead.
  settings.skip(key('period'));
  return strategy && { ...(strategy === 'fileSize' ? { size } : { at }), timeZone, directory, name };
}

/** Makes the file appenders of both dialects. `timeZone` is for the rolls that name none. */
export const logFiles = (timeZone?: string): Pick<Host, 'simpleLogFile' | 'log4jFile'> => ({
  simpleLogFile(settings, layout) {
    const name = settings.path('simplelog.logFile');
    const roll = readRollover(settings, timeZone);
    // Under rollover Simple Log takes the name as it is, and always appends.
    const interpretName = settings.flag('simplelog.logFile.interpretName') !== false && !roll;
    const append = settings.flag('simplelog.logFile.append') !== false || !!roll;
    if (!name) return undefined;
    return settings.attempt('simplelog.logFile', () =>
      fileAppender({
        path: interpretName ? translateName(name, 'd') : escapePercent(name),
        layout,
        append,
        roll,
      }),
    );
  },

  log4jFile(settings, { key, type, option }, layout) {
    const name = settings.path(option('File'));
    if (!name) {
      settings.warn(key, 'is left out, because it has no File');
      return undefined;
    }
    let roll: RollOptions | undefined;
    if (type === 'RollingFileAppender') {
      const size = rollOption(settings, option('MaxFileSize'), 'size') ?? '10MB';
      const keep = rollOption(settings, option('MaxBackupIndex'), 'keep', Number);
      // A count that cannot be read must not make us delete all but one of the user's files.
      roll = { size, name: '%f.%b', keep: settings.entries.has(option('MaxBackupIndex')) ? keep : 1 };
    } else if (type === 'DailyRollingFileAppender') {
      const datePattern = rollOption(settings, option('DatePattern'), 'datePattern') ?? "'.'yyyy-MM-dd";
      roll = { datePattern, timeZone };
    }
    const append = settings.flag(option('Append'));
    return settings.attempt(option('File'), () =>
      fileAppender({ path: escapePercent(name), layout, append, roll }),
    );
  },
});
