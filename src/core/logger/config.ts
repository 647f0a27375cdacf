import type { LevelRules } from './rules.js';
import type { Appender, Processor } from './types.js';

/** The part of `AsyncLocalStorage` that `withContext` uses. */
export interface ContextStorage {
  getStore(): unknown;
  run<Result>(store: unknown, fn: () => Result): Result;
}

/** What `configure` takes. */
export interface Config extends LevelRules {
  /** Goes on every record. When it is left out, the current context stays. */
  context?: object;
  /** Default: one `consoleAppender()`. */
  appenders?: readonly Appender[];
  /** Run in order on each record, before any appender. */
  processors?: readonly Processor[];
  /** Hears of failing processors, appenders and endpoints. Default: one console warning for each cause. */
  onError?: (error: unknown) => void;
  /** An `AsyncLocalStorage`, which lets `withContext` reach across `await`. */
  contextStorage?: ContextStorage;
  /** Replaces the detected thread name. */
  thread?: string;
}
