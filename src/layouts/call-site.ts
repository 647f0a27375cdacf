import { enter } from '../core/get-logger.js';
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
  // JavaScriptCore, whose errors have a `line`, drops tail calls. That takes `enter` away, and leaves
  // one frame of the logger's for a message, but an unknown number for tracing.
  const dropsTailCalls = 'line' in new Error();
  return ({ kind }) => {
    if (dropsTailCalls && (kind === 'entry' || kind === 'exit')) return {};
    // A record that was held back is handed over through `guarded`, during some other record's call.
    if (!shared.depth || framesBelow(guarded, 1).length) return {};
    return parseFrame(dropsTailCalls ? framesBelow(write, 2)[1] : framesBelow(enter, 1)[0]);
  };
}
