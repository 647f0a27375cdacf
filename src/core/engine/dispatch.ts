import type { State } from '../logger/state.js';
import type { LogRecord } from '../logger/types.js';
import { ignore, report } from '../support/report.js';
import { running } from '../support/running.js';

/** Takes a record through the processors to every appender. Only a processor can make it throw. */
export function dispatch(
  state: State,
  record: LogRecord | undefined,
  processors = state.config.processors ?? [],
): void {
  const { owner } = running;
  running.owner = state;
  try {
    for (const process of processors) record &&= process(record);
    if (!record) return;
    for (const append of state.config.appenders ?? []) {
      try {
        // An async appender fails by rejecting.
        (append(record) as Promise<void> | undefined)?.catch?.(
          running.reporting ? ignore : (error) => report(error, state),
        );
      } catch (error) {
        report(error);
      }
    }
  } finally {
    running.owner = owner;
  }
}
