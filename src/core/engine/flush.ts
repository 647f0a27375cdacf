import { type State, shared } from '../logger/state.js';
import type { Appender, FlushResult } from '../logger/types.js';
import { guarded } from '../support/report.js';
import { within } from '../support/within.js';

/** Above the remote appender's own time-outs, and below the 30 s that `waitUntil` lasts. */
const PATIENCE_MS = 25_000;

/** The `setTimeout` under which appenders were last closed. */
let lastTimers: unknown;

/** Closes a replaced appender, and has `flush` wait for it and for those before it. */
export function close(state: State, appender: Appender): void {
  // A close that began under a test's fake timers never ends once those are gone.
  const earlier = lastTimers === setTimeout && state.closing;
  lastTimers = setTimeout;
  state.closing = guarded(() => appender.close?.(), state).then(() => earlier);
}

export async function flushIn(state: State): Promise<FlushResult> {
  const { processors = [], appenders = [] } = state.config;
  for (const processor of processors) guarded(() => processor.flush?.(), state);
  const total = { delivered: 0, pending: 0, dropped: 0 };
  // An appender behind two wrappers shows the same `flush` twice, and must count once.
  const distinct = new Map(appenders.map((appender) => [appender.flush, appender]));
  const flushes = [...distinct.values()].map(async (appender) => {
    const counts = await guarded(() => appender.flush?.(), state);
    total.delivered += counts?.delivered ?? 0;
    total.pending += counts?.pending ?? 0;
    total.dropped += counts?.dropped ?? 0;
  });
  const ended = await guarded(() => within(PATIENCE_MS, Promise.all([state.closing, ...flushes])), state);
  // A close that hangs, or that an edge runtime has cancelled, must not delay every later flush.
  if (!ended) state.closing = undefined;
  return { ...total };
}

/**
 * Sends what the appenders hold, waits for sends under way, and adds up their counts of records.
 * It never rejects, and stops waiting for an appender after 25 s.
 */
export function flush(): Promise<FlushResult> {
  return flushIn(shared);
}
