import type { ErrorData, Fields, Json } from '../../core/logger/types.js';

/** Whether a value is what the logger makes of an error. A cause can be anything else too. */
export function isError(value: Json | undefined): value is ErrorData & Fields {
  const { name, message } = (value ?? {}) as Fields;
  return typeof name === 'string' && typeof message === 'string';
}
