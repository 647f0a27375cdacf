import { logErrorsOnce } from '../core/engine/once.js';
import { checkOptions, isBoolean, isFunction } from '../core/support/check-options.js';
import { EVENTS, isEntrypoint, wrapEntrypoint } from './entrypoint.js';
import type { ExecutionContext } from './execution-context.js';
import { invoke } from './invoke.js';
import type { WithLoggingOptions } from './options.js';

/** A function that answers a `Request`. It is declared as a method so that narrower parameters fit. */
export type FetchHandler = { handle(request: Request, ...rest: unknown[]): unknown }['handle'];

/** The default export of a Cloudflare Worker. */
export interface WorkerModule {
  fetch?(request: Request, env: unknown, context: ExecutionContext): unknown;
  scheduled?(controller: unknown, env: unknown, context: ExecutionContext): unknown;
  queue?(batch: unknown, env: unknown, context: ExecutionContext): unknown;
  email?(message: unknown, env: unknown, context: ExecutionContext): unknown;
  tail?(events: unknown, env: unknown, context: ExecutionContext): unknown;
}

/**
 * Wraps a fetch function or a Workers module so that its records leave through `waitUntil`, after the
 * response. An uncaught exception is logged and thrown on. With `contextStorage` configured, every record
 * carries `requestId`, `method`, `path`, and the ids of a valid `traceparent`.
 *
 * In an edge runtime with no `waitUntil` at all, the response waits up to 2 s for the records.
 *
 * @throws TypeError for a wrong handler or option.
 */
export function withLogging<Handler extends FetchHandler | WorkerModule>(
  handler: Handler,
  options?: WithLoggingOptions,
): Handler;
/** Wraps an app whose `fetch` has parameters of its own, such as Hono's, as it would a Workers module. */
export function withLogging<App extends { fetch: (...args: never[]) => unknown }>(
  app: App,
  options?: WithLoggingOptions,
): App;
/** Wraps a `WorkerEntrypoint` or `DurableObject` class, with its RPC methods. The result is a subclass. */
export function withLogging<Entrypoint extends new (...args: never[]) => object>(
  entrypoint: Entrypoint,
  options?: WithLoggingOptions,
): Entrypoint;
/** Wraps a function whose one argument holds the request, such as `onRequest` of Cloudflare Pages. */
export function withLogging<Handler extends { handle(context: { request: unknown }): unknown }['handle']>(
  handler: Handler,
  options?: WithLoggingOptions,
): Handler;
export function withLogging(handler: object, options: WithLoggingOptions = {}): object {
  checkOptions(options, { waitUntil: isFunction, requests: isBoolean });
  logErrorsOnce();
  if (isEntrypoint(handler)) return wrapEntrypoint(handler, options);
  if (isFunction(handler)) {
    return function (this: unknown, ...args: unknown[]) {
      return invoke('fetch', (passed) => Reflect.apply(handler, this, passed), args, options);
    };
  }

  const module = handler as Record<string, (...args: unknown[]) => unknown> | undefined;
  const names = EVENTS.filter((name) => isFunction(module?.[name]));
  if (!module || !names.length) {
    throw new TypeError(
      `stowlog: withLogging needs a function, or an object with one of ${EVENTS.join(', ')}`,
    );
  }
  const wrapped = Object.assign(Object.create(Object.getPrototypeOf(module)), module);
  for (const name of names) {
    wrapped[name] = (...args: unknown[]) =>
      invoke(name, (passed) => module[name]?.(...passed), args, options);
  }
  return wrapped;
}
