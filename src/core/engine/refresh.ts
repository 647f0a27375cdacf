import { parseLevel } from '../logger/levels.js';
import type { LevelRules } from '../logger/rules.js';
import type { Source } from '../logger/state.js';

/** Looks up the level and the tracing of a logger. Each is that of the nearest name, where an override wins. */
export function refresh(source: Source): void {
  const { overrides, config } = source.state;
  const name = source.instance === undefined ? source.logger : `${source.logger}.${source.instance}`;

  function inherited<Fallback extends 'level' | 'trace'>(table: `${Fallback}s`, fallback: Fallback) {
    for (let end = name.length; end > 0; end = name.lastIndexOf('.', end - 1)) {
      /** @inline */
      const ancestor = name.slice(0, end);
      const setting = overrides?.[table]?.[ancestor] ?? config[table]?.[ancestor];
      if (setting !== undefined) return setting as LevelRules[Fallback];
    }
    return overrides?.[fallback] ?? config[fallback];
  }

  const isHeard = config.appenders?.length;
  source.level = isHeard && parseLevel(inherited('levels', 'level') ?? 'info');
  source.trace = !!isHeard && inherited('traces', 'trace');
  source.revision = source.state.revision;
}
