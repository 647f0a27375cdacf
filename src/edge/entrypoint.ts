import { scopedFields } from '../core/engine/fields.js';
import { shared } from '../core/logger/state.js';
import { isFunction } from '../core/support/check-options.js';
import { hasOwn } from '../core/support/has-own.js';
import { invoke } from './invoke.js';
import type { WithLoggingOptions } from './options.js';

export const EVENTS = ['fetch', 'scheduled', 'queue', 'email', 'tail'] as const;

type Instance = Record<string, unknown>;
type Entrypoint = new (...args: unknown[]) => Instance;
type Method = (this: Instance, ...args: unknown[]) => unknown;

/** Of all functions, only a class has a `prototype` that cannot be replaced. */
export const isEntrypoint = (handler: unknown): handler is Entrypoint =>
  isFunction(handler) && Object.getOwnPropertyDescriptor(handler, 'prototype')?.writable === false;

/** The methods of a class and its ancestors. A getter is not run to see whether it gives one. */
function methodsOf(prototype: object | null): Record<string, Method> {
  if (!prototype || prototype === Object.prototype) return {};
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => name !== 'constructor' && isFunction(value))
    .map(([name, { value }]) => [name, value]);
  return { ...methodsOf(Object.getPrototypeOf(prototype)), ...Object.fromEntries(own) };
}

/** A subclass in which each event and each RPC call is an invocation. Such a class has its context in `ctx`. */
export function wrapEntrypoint(Base: Entrypoint, options: WithLoggingOptions): Entrypoint {
  /** The context of each instance as the runtime gave it, from the end of its construction on. */
  const contexts = new WeakMap<Instance, unknown>();
  const invoked = new WeakSet<Instance>();

  function isInvoked(instance: Instance): boolean {
    // The runtime makes an entrypoint for each invocation, so a later call is the instance's own.
    if (!(contexts.get(instance) as Instance | undefined)?.storage) return invoked.has(instance);
    // A Durable Object lives through many, which may overlap.
    return !!scopedFields(shared)?.requestId;
  }

  function wrap(name: string, method: Method): Method {
    const isEvent = EVENTS.some((event) => event === name);
    return function (...args) {
      if (!contexts.has(this) || (!isEvent && isInvoked(this))) return method.apply(this, args);
      invoked.add(this);
      const call = ([, context]: unknown[]) => {
        if (context) Reflect.set(this, 'ctx', context);
        return method.apply(this, args);
      };
      // The arguments of an RPC call say nothing about the invocation.
      return invoke(name, call, [isEvent ? args[0] : undefined, contexts.get(this)], options);
    };
  }

  class Logged extends Base {
    constructor(...args: unknown[]) {
      super(...args);
      contexts.set(this, this.ctx);
      // A handler may be a field.
      for (const name of EVENTS)
        if (hasOwn(this, name) && isFunction(this[name])) this[name] = wrap(name, this[name]);
    }
  }
  for (const [name, method] of Object.entries(methodsOf(Base.prototype))) {
    Object.defineProperty(Logged.prototype, name, {
      value: wrap(name, method),
      writable: true,
      configurable: true,
    });
  }
  return Object.defineProperty(Logged, 'name', { value: Base.name });
}
