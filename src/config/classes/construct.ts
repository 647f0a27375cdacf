import { isFunction, isObject } from '../../core/support/check-options.js';
import { hasOwn } from '../../core/support/has-own.js';
import type { Host } from '../host.js';
import { type ClassUse, withoutPackage } from './class-use.js';
import type { ClassContext, ClassFactory } from './factory.js';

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
