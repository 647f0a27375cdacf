import { shared } from '../logger/state.js';
import type { FlushResult } from '../logger/types.js';
import { guarded } from '../support/report.js';
import { within } from '../support/within.js';

/** Above the remote appender's own time-outs, and below the 30 s that `waitUntil` lasts. */
const PATIENCE_MS = 25_000;

/**
 * Sends what the appenders hold, waits for sends under way, and adds up their counts of records.
 * It never rejects, and stops waiting for an appender after 25 s.
 */
export async function flush(): Promise<FlushResult> {
  for (const processor of shared.config.processors ?? []) guarded(() => processor.flush?.());
  const total = { delivered: 0, pending: 0, dropped: 0 };
  // An appender behind two wrappers shows the same `flush` twice, and must count once.
  const appenders = new Map(shared.config.appenders?.map((appender) => [appender.flush, appender]));
  const flushes = [...appenders.values()].map(async (appender) => {
    const counts = await guarded(() => appender.flush?.());
    total.delivered += counts?.delivered ?? 0;
    total.pending += counts?.pending ?? 0;
    total.dropped += counts?.dropped ?? 0;
  });
  await guarded(() => within(PATIENCE_MS, Promise.all([shared.closing, ...flushes])));
  return { ...total };
}
