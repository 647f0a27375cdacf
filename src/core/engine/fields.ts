import type { BoundFields, State } from '../logger/state.js';
import type { Fields } from '../logger/types.js';
import { snapshotFields } from '../values/snapshot.js';

export const merge = (base: Fields | undefined, more: Fields | undefined) =>
  base && more ? { ...base, ...more } : (base ?? more);

export function boundFields(bound: BoundFields): Fields | undefined {
  if (!Array.isArray(bound)) return bound;
  bound[2] ??= addFields(bound[0], bound[1]);
  return bound[2];
}

export const addFields = (bound: BoundFields, fields: object): Fields =>
  merge(boundFields(bound), snapshotFields(fields)) as Fields;

/** The fields of the running `withContext`. */
export const scopedFields = (state: State): Fields | undefined =>
  (state.config.contextStorage?.getStore() as Fields | undefined) ?? state.scope;
