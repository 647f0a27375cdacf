import { isBoolean, isTableOf } from '../support/check-options.js';
import { parseLevel } from './levels.js';
import type { Threshold } from './types.js';

/** Which records are made. Levels and tracing are inherited along dotted names, each on its own. */
export interface LevelRules {
  /** The level of loggers that `levels` does not cover. Default: `info`. */
  level?: Threshold;
  /** Levels by logger name, or by `name.instance`. */
  levels?: Record<string, Threshold>;
  /** Whether entry and exit are logged where `traces` does not say. Default: `false`. */
  trace?: boolean;
  /** Tracing by logger name, or by `name.instance`. */
  traces?: Record<string, boolean>;
}

export const isThreshold = (level: Threshold): boolean => parseLevel(level) >= 0;

export const ruleChecks = {
  level: isThreshold,
  levels: /* @__PURE__ */ isTableOf(isThreshold),
  trace: isBoolean,
  traces: /* @__PURE__ */ isTableOf(isBoolean),
};

/** A copy that later changes to the user's tables cannot reach, and that knows no logger named `constructor`. */
export const copyRules = <Rules extends LevelRules>(rules: Rules): Rules => ({
  ...rules,
  levels: { __proto__: null, ...rules.levels },
  traces: { __proto__: null, ...rules.traces },
});
