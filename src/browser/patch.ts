import { attempt } from '../core/support/attempt.js';
import { listen } from '../core/support/listen.js';

/**
 * Has `wrapper` take the calls of a method, and returns the undo. It gets the method as it was, bound to the
 * call's `this`. A method that is missing or read-only is left alone.
 */
export function patch<Target, Args extends unknown[], Result>(
  target: Target | undefined,
  name: keyof Target,
  wrapper: (original: (...args: Args) => Result, args: Args, self: Target) => Result,
): () => void {
  const original = target?.[name] as ((...args: Args) => Result) | undefined;
  let isOn = true;

  function patched(this: Target, ...args: Args): Result {
    const bound = (original as (...args: Args) => Result).bind(this);
    return isOn ? wrapper(bound, args, this) : bound(...args);
  }

  const replace = (method: unknown) => original && attempt(() => Reflect.set(target as object, name, method));
  replace(patched);
  return () => {
    isOn = false;
    // If another tool has wrapped the method since, restoring it would remove that tool too.
    if (target?.[name] === patched) replace(original);
  };
}

/** Hears events ahead of the app, which may stop them, and returns the undo. */
export function overhear(listeners: Parameters<typeof listen>[0]): () => void {
  listen(listeners, true, true);
  return () => listen(listeners, false, true);
}
