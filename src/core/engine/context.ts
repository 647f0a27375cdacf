import { type State, shared } from '../logger/state.js';
import type { Json } from '../logger/types.js';
import { guarded } from '../support/report.js';
import { snapshotFields } from '../values/snapshot.js';
import { addFields, scopedFields } from './fields.js';

export function setContextIn(state: State, fields: object): void {
  guarded(() => {
    const context: Record<string, Json> = { ...state.context, ...snapshotFields(fields) };
    for (const [name, value] of Object.entries(fields)) if (value === undefined) delete context[name];
    state.context = context;
  }, state);
}

export function withContextIn<Result>(state: State, fields: object, fn: () => Result): Result {
  const { config, scope } = state;
  const merged = addFields(scopedFields(state), fields);
  if (config.contextStorage) return config.contextStorage.run(merged, fn);
  state.scope = merged;
  try {
    return fn();
  } finally {
    state.scope = scope;
  }
}

/** Merges `fields` into the context that goes on every later record. `undefined` removes a key. */
export function setContext(fields: object): void {
  setContextIn(shared, fields);
}

/**
 * Runs `fn`, adding `fields` to the records that it logs, and returns or throws what it does.
 * The fields last across `await` only when `contextStorage` is configured.
 */
export function withContext<Result>(fields: object, fn: () => Result): Result {
  return withContextIn(shared, fields, fn);
}
