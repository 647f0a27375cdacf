import { shared } from '../logger/state.js';
import type { LogRecord } from '../logger/types.js';
import { ignore, report } from '../support/report.js';

/** Takes a record through the processors to every appender. Only a processor can make it throw. */
export function dispatch(record: LogRecord | undefined, processors = shared.config.processors ?? []): void {
  for (const process of processors) record &&= process(record);
  if (!record) return;
  for (const append of shared.config.appenders ?? []) {
    try {
      // An async appender fails by rejecting.
      (append(record) as Promise<void> | undefined)?.catch?.(shared.reporting ? ignore : report);
    } catch (error) {
      report(error);
    }
  }
}
