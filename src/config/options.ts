import type { LevelRules } from '../core/logger/rules.js';
import type { Appender } from '../core/logger/types.js';
import { isFunction, isObject, isString, isTableOf } from '../core/support/check-options.js';
import type { PatternLayoutOptions } from '../layouts/conversions.js';
import { patternChecks } from '../layouts/pattern-layout.js';
import type { ClassFactory } from './classes/factory.js';
import { decoderFor } from './decode.js';
import type { Variables } from './settings/placeholders.js';
import type { PropertiesWarning } from './settings/warnings.js';

/** What `fromProperties` and `fromXml` take after the file. The layout options go to the layouts that it names. */
export interface PropertiesOptions extends PatternLayoutOptions {
  /** Values for `${name}` placeholders. They win over the file's own keys. */
  variables?: Variables;
  /** Hears of each line that cannot apply. Default: a console warning. */
  onWarning?: (warning: PropertiesWarning) => void;
  /** The encoding of bytes that have no byte-order mark, such as `gbk`. It wins over an XML declaration. */
  encoding?: string;
  /** Stand-ins for the classes that a file names, with or without their packages. They win over the built-in ones. */
  classes?: Readonly<Record<string, ClassFactory>>;
}

/** What a file says, ready for `configure`. */
export interface PropertiesConfig extends LevelRules {
  appenders: Appender[];
}

export const propertiesChecks = {
  ...patternChecks,
  variables: isObject,
  onWarning: isFunction,
  encoding: (encoding: unknown) => isString(encoding) && decoderFor(encoding),
  classes: /* @__PURE__ */ isTableOf(isFunction),
};

export const warnOnConsole = ({ message }: PropertiesWarning): void => console.warn(`stowlog: ${message}`);
