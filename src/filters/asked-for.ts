import { refresh } from '../core/engine/refresh.js';
import { rankOf } from '../core/logger/levels.js';
import type { Source } from '../core/logger/state.js';
import type { LogRecord } from '../core/logger/types.js';
import { currentOwner } from '../core/support/running.js';

/** Whether the live overrides alone would make this record. Somebody is then waiting to see it. */
export function isAskedFor(record: LogRecord): boolean | undefined {
  const source = {
    ...record,
    state: { ...currentOwner(), config: { level: 'off', appenders: [0] } },
  } as unknown as Required<Source>;
  refresh(source);
  return rankOf(record.level) <= source.level || (source.trace && ['entry', 'exit'].includes(record.kind));
}
