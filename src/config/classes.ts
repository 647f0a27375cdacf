import type { Appender, Layout, LogRecord } from '../core/logger/types.js';
import { isFunction, isObject } from '../core/support/check-options.js';
import { hasOwn } from '../core/support/has-own.js';
import type { RenderError } from '../core/text/render-error.js';
import type { Host } from './host.js';
import type { RollOptions } from './roll-options.js';
import type { Setting } from './settings/setting.js';

/** What the function for an appender's class gets after its parameters. For other classes it is empty. */
export interface ClassContext {
  /** The appender's name in the file. */
  name?: string;
  /** The layout that the file gives it. */
  layout?: Layout;
  /** Those that it refers to with `appender-ref`. */
  appenders?: Appender[];
}

/** A Log4j filter: `true` accepts a record, `false` denies it, and `undefined` leaves it to the next filter. */
export type Filter = (record: LogRecord) => boolean | undefined;

/**
 * Stands in for a class that a file names, and returns an appender, layout, filter, error renderer or roll rule,
 * whichever the class is. An appender's class may return roll options, and is then a file that rolls so.
 * What it throws becomes a warning.
 *
 * @param parameters The file's, as text. The first letter of a name may be read in either case.
 */
export type ClassFactory = (
  parameters: Readonly<Record<string, string | undefined>>,
  context: ClassContext,
) => Appender | Layout | Filter | RenderError | RollOptions | NonNullable<RollOptions['when']>;

/** The name of a class, and the parameters that a file sets on it. */
export interface ClassUse {
  setting: Setting;
  parameters: [name: string, setting: Setting][];
}

export const withoutPackage = (className = ''): string => className.slice(className.lastIndexOf('.') + 1);

export function factoryFor({ setting }: ClassUse, { classes }: Host): ClassFactory | undefined {
  const className = setting.text() ?? '';
  const name = [className, withoutPackage(className)].find((each) => hasOwn(classes, each));
  return name ? classes[name] : undefined;
}

function readParameters({ parameters }: ClassUse, host: Host): Record<string, string | undefined> {
  const values = Object.fromEntries(
    parameters.map(([name, setting]) => [
      name,
      /^file$/i.test(name) ? host.path(setting) : setting.complete(),
    ]),
  );
  // To Log4j `File` and `file` are one parameter, and files have both.
  for (const [name, value] of Object.entries(values)) {
    for (const first of [name.charAt(0).toLowerCase(), name.charAt(0).toUpperCase()]) {
      if (!hasOwn(values, first + name.slice(1)))
        Object.defineProperty(values, first + name.slice(1), { value });
    }
  }
  return values;
}

/** What the app's function for a class returns, if `isRight` takes it. Any other outcome is a warning. */
export function construct<Result>(
  use: ClassUse,
  host: Host,
  expected: string,
  isRight: (made: unknown) => boolean = isFunction,
  context: ClassContext = {},
): Result | undefined {
  return use.setting.attempt(() => {
    const made = factoryFor(use, host)?.(readParameters(use, host), context);
    if (!isRight(made)) throw new Error(`its function in "classes" must return ${expected}`);
    return made as Result;
  });
}

/** A promise is an object too, and is what an async function returns. */
export const isFunctionOrOptions = (made: unknown): boolean =>
  isFunction(made) || (isObject(made) && !made.then);

export const unsupportedClass = (kind: string, { setting }: ClassUse): undefined =>
  setting.warn(
    setting.text() ? `unsupported ${kind} "${withoutPackage(setting.text())}"` : `the ${kind} has no class`,
  );
