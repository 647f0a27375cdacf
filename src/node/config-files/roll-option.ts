import type { ClassUse } from '../../config/classes/class-use.js';
import { construct, isFunctionOrOptions } from '../../config/classes/construct.js';
import type { Host } from '../../config/host.js';
import type { RollOptions } from '../../config/roll-options.js';
import type { Setting } from '../../config/settings/setting.js';
import { fileAppender } from '../file-appender.js';

/** Tries some options of a roll on their own, so that a wrong one is blamed on its own line. */
export function checkedRoll(setting: Setting, make: () => RollOptions): RollOptions | undefined {
  return setting.attempt(() => {
    const roll = make();
    // Making an appender does not touch the disk.
    fileAppender({ path: 'trial', roll: { size: 1, ...roll } });
    return roll;
  });
}

/** Reads one option of a roll. */
export function rollOption<Name extends keyof RollOptions>(
  setting: Setting,
  name: Name,
  convert = (text: string) => text as RollOptions[Name],
): RollOptions[Name] | undefined {
  const text = setting.complete();
  return text === undefined ? undefined : checkedRoll(setting, () => ({ [name]: convert(text) }))?.[name];
}

/** The roll rule that the app's function for a class returns: roll options, or their `when`. */
export function rollOfClass(use: ClassUse, host: Host): RollOptions | undefined {
  const made = construct<RollOptions | RollOptions['when']>(use, host, 'a roll rule', isFunctionOrOptions);
  return made && checkedRoll(use.setting, () => (typeof made === 'function' ? { when: made } : made));
}

export const canRoll = ({ size, every, at, datePattern, when }: RollOptions): boolean =>
  !!(size || every || at || datePattern || when);
