import type { Config } from '../engine/configure.js';
import type { LevelRules } from './rules.js';
import type { Fields } from './types.js';

/** A lazy argument, a getter or an appender may log, but what that sets off may not. */
export const MAX_NESTING = 2;

interface Shared {
  config: Config;
  overrides?: LevelRules;
  /** Counts changes to `config` and `overrides`, so that loggers know when to look again. */
  revision: number;
  context?: Fields;
  /** The fields of the running `withContext`, when there is no `contextStorage`. */
  scope?: Fields;
  /** How many log calls are on the stack. Above 0, console output is our own. */
  depth: number;
  /** Whether `onError` is running. It may log at any depth, and what it logs must not come back to it. */
  reporting?: boolean;
  /** Settles when the appenders that were last replaced have closed. */
  closing?: Promise<unknown>;
}

function findShared(): Shared {
  const host = globalThis as Record<symbol, Shared>;
  const key = Symbol.for('stowlog');
  host[key] ??= { config: {}, revision: 0, depth: 0 };
  return host[key];
}

/** All mutable state. Every copy of the package finds the same object, so its shape may only grow. */
export const shared = /* @__PURE__ */ findShared();
