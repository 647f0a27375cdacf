import type { Config } from './configure.js';
import type { LevelRules } from './rules.js';
import type { Fields } from './types.js';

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
