import { shared } from '../logger/state.js';
import type { Fields, Json } from '../logger/types.js';
import { guarded } from '../support/report.js';
import { snapshotFields } from '../values/snapshot.js';

/** Merges `fields` into the context that goes on every later record. `undefined` removes a key. */
export function setContext(fields: object): void {
  guarded(() => {
    const context: Record<string, Json> = { ...shared.context, ...snapshotFields(fields) };
    for (const [name, value] of Object.entries(fields)) if (value === undefined) delete context[name];
    shared.context = context;
  });
}

export const scopedFields = (): Fields | undefined =>
  (shared.config.contextStorage?.getStore() as Fields | undefined) ?? shared.scope;

/**
 * Runs `fn`, adding `fields` to the records that it logs, and returns or throws what it does.
 * The fields last across `await` only when `contextStorage` is configured.
 */
export function withContext<Result>(fields: object, fn: () => Result): Result {
  const { config, scope } = shared;
  const merged = { ...scopedFields(), ...snapshotFields(fields) };
  if (config.contextStorage) return config.contextStorage.run(merged, fn);
  shared.scope = merged;
  try {
    return fn();
  } finally {
    shared.scope = scope;
  }
}
