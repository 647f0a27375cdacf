import { isBoolean, isTableOf } from '../support/check-options.js';
import { parseLevel } from './levels.js';
import { shared } from './state.js';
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

/** A copy that later changes to the user's tables cannot reach. */
export const copyRules = <Rules extends LevelRules>(rules: Rules): Rules => ({
  ...rules,
  levels: { ...rules.levels },
  traces: { ...rules.traces },
});

/** The setting for `name` or its nearest ancestor. At the same name, an override wins. */
export function inherited<Table extends 'levels' | 'traces', Fallback extends 'level' | 'trace'>(
  name: string,
  table: Table,
  fallback: Fallback,
): LevelRules[Fallback] {
  const { overrides, config } = shared;
  for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
    const ancestor = name.slice(0, end);
    for (const settings of [overrides?.[table], config[table]]) {
      if (settings && Object.hasOwn(settings, ancestor)) return settings[ancestor] as LevelRules[Fallback];
    }
  }
  return overrides?.[fallback] ?? config[fallback];
}
