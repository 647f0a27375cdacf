import { logErrorsOnce } from '../core/engine/once.js';
import { getLogger } from '../core/logger/get-logger.js';
import { rankOf } from '../core/logger/levels.js';
import { shared } from '../core/logger/state.js';
import { attempt } from '../core/support/attempt.js';
import { checkOptions, isListOf, isOneOf } from '../core/support/check-options.js';
import { guarded } from '../core/support/report.js';
import { isError } from '../core/values/inspect.js';
import { fillFormat } from './fill-format.js';

/** A console method that can be captured. `log` makes records at `info`. */
export type ConsoleLevel = 'error' | 'warn' | 'info' | 'log' | 'debug';

/** What `captureConsole` takes. */
export interface CaptureConsoleOptions {
  /** The console methods to capture. Default: all five. */
  levels?: readonly ConsoleLevel[];
}

const METHODS: readonly ConsoleLevel[] = ['error', 'warn', 'info', 'log', 'debug'];

/** Does nothing to a method that the page has made read-only. */
function replace(method: string, print: unknown): void {
  attempt(() => Reflect.set(console, method, print));
}

/** Makes a record of a call that prints by itself, so a console appender's line for it is swallowed. */
function logUnprinted(level: Exclude<ConsoleLevel, 'log'>, args: unknown[]): void {
  const log = getLogger('console');
  if (!log.wouldLog(level)) return;
  const error = args.find((value) => attempt(() => isError(value)));
  if (shared.isRepeat?.(error, 'console', rankOf(level))) return;
  // An appender that is bound to a stream prints every level with `log` or `error`.
  const prints = Object.entries({ [level]: console[level], log: console.log, error: console.error });
  for (const [method, print] of prints) {
    // What `onError` or a deeper log call prints is not this record's line.
    replace(method, (...line: unknown[]) => shared.depth > 1 && print.apply(console, line));
  }
  try {
    // Passed lazily, so that a function is described and not called.
    log[level](...fillFormat(args).map((value) => () => value));
  } finally {
    for (const [method, print] of prints) replace(method, print);
  }
}

function captureMethod(method: ConsoleLevel): () => void {
  const original = console[method];
  let capturing = true;

  function wrapper(...args: unknown[]): unknown {
    if (!capturing || shared.depth) return original.apply(console, args);
    guarded(() => logUnprinted(method === 'log' ? 'info' : method, args));
    // Tells a capture further down, perhaps by another copy of the package, that this call has its record.
    shared.depth++;
    try {
      original.apply(console, args);
    } finally {
      shared.depth--;
    }
  }

  if (original as unknown) replace(method, wrapper);
  return () => {
    capturing = false;
    // If another tool has wrapped the method since, restoring it would remove that tool too.
    if (console[method] === wrapper) replace(method, original);
  };
}

/**
 * Makes records of console calls, from the logger `console`. Each call still prints once, as it was made:
 * a console appender does not repeat it, and `redact` changes only the record.
 *
 * @returns A function that stops it.
 */
export function captureConsole(options: CaptureConsoleOptions = {}): () => void {
  checkOptions(options, { levels: isListOf(isOneOf(...METHODS)) });
  logErrorsOnce();
  const stops = [...new Set(options.levels ?? METHODS)].map(captureMethod);
  return () => {
    for (const stop of stops) stop();
  };
}
