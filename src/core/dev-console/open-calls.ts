import type { LogRecord } from '../logger/types.js';

/** After this long an entry indents nothing more, because its exit may never come. */
const INDENT_MS = 5000;
const MAX_DEPTH = 10;
/** The oldest entries are forgotten past this many. */
const MAX_OPEN = 100;

/** Where a record stands among the calls that are open, and for an exit how long its call took. */
export interface Nesting {
  depth: number;
  ms?: number;
}

/** Makes a function that is given each record in turn, and pairs exits with their entries. */
export function trackCalls(): (record: LogRecord) => Nesting {
  const open: { call: string; time: number; isOutlived?: boolean }[] = [];

  const depthAt = (now: number) =>
    Math.min(
      open.filter(({ time, isOutlived }) => !isOutlived && Math.abs(now - time) < INDENT_MS).length,
      MAX_DEPTH,
    );

  function end(call: string): number | undefined {
    const index = open.map((entry) => entry.call).lastIndexOf(call);
    if (index < 0) return;
    // Calls that began inside it have thrown, or go on by themselves.
    for (const inner of open.slice(index + 1)) inner.isOutlived = true;
    return open.splice(index, 1)[0]?.time;
  }

  return ({ kind, logger, instance, message, time, fields }) => {
    const call = `${logger} ${instance} ${message}`;
    const start = kind === 'exit' ? end(call) : undefined;
    const depth = depthAt(time);
    if (kind === 'entry' && open.push({ call, time }) > MAX_OPEN) open.shift();
    if (kind === 'exit' && typeof fields?.ms === 'number') return { depth, ms: fields.ms };
    return start === undefined ? { depth } : { depth, ms: Math.max(time - start, 0) };
  };
}
