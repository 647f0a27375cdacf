import type { Logger } from '../core/logger/logger.js';

/** Counts the errors that were logged, and says for each which one it was. */
const numbers = /* @__PURE__ */ new WeakMap<object, number>();
let count = 0;

/**
 * Makes a function that logs an invocation's failures, each once. One error can come twice: from a promise that
 * is both awaited and given to `waitUntil`, or from a wrapped handler inside this one.
 */
export function failureLog(log: Logger): (error: unknown) => void {
  const countAtStart = count;
  const own = new Set<unknown>();
  return (error) => {
    if (own.has(error) || (numbers.get(error as object) ?? 0) > countAtStart) return;
    own.add(error);
    if (Object(error) === error) numbers.set(error as object, ++count);
    log.errorException(error);
  };
}
