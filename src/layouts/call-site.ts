import { getLogger } from '../core/get-logger.js';
import { guarded } from '../core/report.js';
import { shared } from '../core/shared.js';
import type { LogRecord } from '../core/types.js';
import { write } from '../core/write.js';

/** Where a log call was made. A part that is not known is `undefined`. */
export interface CallSite {
  className?: string;
  method?: string;
  file?: string;
  line?: string;
}

/** `at Cart.add (/app/cart.js:7:3)` or `at /app/cart.js:7:3`, as V8 and Bun print a frame. */
const AT_FRAME = /^\s*at (?:async )?(?:new )?(?:(.*?)(?: \[as .*?\])? \()?(.*):(\d+):\d+\)?$/;
/** `add@https://shop.example/cart.js:7:3`, as Firefox and Safari do. */
const SIGN_FRAME = /^(?:async\*)?([^@]*)@(.*):(\d+):\d+$/;

/** More frames than the logger has between `write` and its caller. */
const SEARCH_DEPTH = 8;

/** The frames of the callers of `callee`, innermost first. None if it is not running. */
function framesBelow(callee: (...args: never[]) => unknown, limit: number): string[] {
  const trace: { stack?: string } = {};
  const { stackTraceLimit } = Error;
  // `Reflect.set` does not throw where the built-ins are frozen.
  Reflect.set(Error, 'stackTraceLimit', limit);
  Error.captureStackTrace(trace, callee);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return (trace.stack ?? '').split('\n').filter((line) => /^\s+at |@/.test(line));
}

const positionOf = (frame = ''): string | undefined => /[^\s(@]*:\d+:\d+(?=\)?$)/.exec(frame)?.[0];

/**
 * Every method of a logger is entered through one function. Bundlers change its name and its file, so its
 * position is found by watching a harmless call: `child` reads the fields that it is given.
 */
function findEntrance(): string | undefined {
  let frames: string[] = [];
  const probe = () => {
    frames = framesBelow(probe, Infinity);
  };
  getLogger('').child(Object.defineProperty({}, 'probe', { enumerable: true, get: probe }));
  return positionOf(frames.at(-framesBelow(findEntrance, Infinity).length - 2));
}

function parseFrame(frame = ''): CallSite {
  const [, name = '', path, line] = AT_FRAME.exec(frame) ?? SIGN_FRAME.exec(frame) ?? [];
  const dot = name.lastIndexOf('.');
  return {
    className: name.slice(0, Math.max(dot, 0)) || undefined,
    method: name.slice(dot + 1) || undefined,
    file: path?.replace(/[?#][^/\\]*$/, '').replace(/.*[/\\]/, ''),
    line,
  };
}

/** Returns a function that says where the running log call was made. Outside one it captures no stack. */
export function callSiteFinder(): (record: LogRecord) => CallSite {
  if (!Error.captureStackTrace) return () => ({});
  // JavaScriptCore, whose errors have a `line`, drops tail calls. That takes the entrance away, and leaves
  // one frame of the logger's for a message, but an unknown number for tracing.
  const dropsTailCalls = 'line' in new Error();
  const entrance = findEntrance();
  return ({ kind }) => {
    if (dropsTailCalls && (kind === 'entry' || kind === 'exit')) return {};
    // A record that was held back is handed over through `guarded`, during some other record's call.
    if (!shared.depth || framesBelow(guarded, 1).length) return {};
    const frames = framesBelow(write, SEARCH_DEPTH);
    const index = dropsTailCalls ? 0 : frames.findIndex((frame) => positionOf(frame) === entrance);
    return index < 0 ? {} : parseFrame(frames[index + 1]);
  };
}
