import { ignore, report } from './report.js';
import { shared } from './shared.js';
import type { LogRecord } from './types.js';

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
