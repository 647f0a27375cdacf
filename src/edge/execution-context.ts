import { isFunction, isObject } from '../core/support/check-options.js';
import { isRequest } from './event-fields.js';

/** Workers' `ctx`, Vercel's `context`, or the event of Next.js middleware or a service worker. */
export interface ExecutionContext {
  waitUntil(work: Promise<unknown>): void;
}

/** Next.js gives an edge route's request a `waitUntil` that only throws. */
export const isExecutionContext = (value: unknown): value is ExecutionContext =>
  isObject(value) && !isRequest(value) && isFunction(value.waitUntil);

/** A view of `context` that also shows `onWork` whatever is given to its `waitUntil`. */
export function watchWaitUntil(
  context: ExecutionContext,
  onWork: (work: Promise<unknown>) => void,
): ExecutionContext {
  // A proxy may not replace a frozen member.
  if (Object.isFrozen(context)) return context;
  const waitUntil = (given: unknown) => {
    // Converted once, because each `then` on a query builder would run the query again.
    const work = Promise.resolve(given);
    context.waitUntil(work);
    onWork(work);
  };
  return new Proxy(context, {
    get(target, name) {
      if (name === 'waitUntil') return waitUntil;
      // Native getters and methods refuse a proxy as `this`.
      const member = Reflect.get(target, name);
      return isFunction(member) && name !== 'constructor' ? member.bind(target) : member;
    },
  });
}
