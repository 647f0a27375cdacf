import type { Setting } from '../settings/setting.js';

/** The name of a class, and the parameters that a file sets on it. */
export interface ClassUse {
  setting: Setting;
  parameters: [name: string, setting: Setting][];
}

export const withoutPackage = (className = ''): string => className.slice(className.lastIndexOf('.') + 1);
