import { PASSED } from '../core/engine/once.js';
import type { Logger } from '../core/logger/logger.js';
import { attempt } from '../core/support/attempt.js';
import { isEdge } from '../core/support/host.js';

export const EDGE_LOGGER = 'stowlog.edge';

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
    // Next.js hands an edge route's error to `onRequestError` in Node, whose globals know nothing of this call.
    const mark = { value: [EDGE_LOGGER], configurable: true };
    if (isEdge() && log.wouldLog('error'))
      attempt(() => Reflect.defineProperty(error as object, Symbol.for(PASSED), mark));
  };
}
