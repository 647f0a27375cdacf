import { copyRules, type LevelRules, ruleChecks } from '../logger/rules.js';
import { shared } from '../logger/state.js';
import type { Appender, Processor } from '../logger/types.js';
import { checkOptions, isFunction, isListOf, isObject, isString } from '../support/check-options.js';
import { threadName } from '../support/host.js';
import { guarded } from '../support/report.js';
import { consoleAppender } from '../text/console-appender.js';
import { snapshotFields } from '../values/snapshot.js';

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
  /** Hears of failing processors and appenders. Default: one console warning for each cause. */
  onError?: (error: unknown) => void;
  /** An `AsyncLocalStorage`, which lets `withContext` reach across `await`. */
  contextStorage?: ContextStorage;
  /** Replaces the detected thread name. */
  thread?: string;
}

/**
 * Replaces the configuration for all loggers, and closes the appenders that are no longer in it.
 * Nothing is logged before the first call. `configure()` alone sends Info and above to the console.
 *
 * @throws TypeError naming an unknown level or a wrong option. The old configuration then stays in force.
 */
export function configure(config: Config = {}): void {
  checkOptions(config, {
    ...ruleChecks,
    context: isObject,
    appenders: isListOf(isFunction),
    processors: isListOf(isFunction),
    onError: isFunction,
    contextStorage: (storage?: ContextStorage) => storage?.run,
    thread: isString,
  });
  const { appenders = [consoleAppender()], thread = threadName(), context } = config;
  // Wrappers pass `close` through, so it identifies the appender behind them.
  const replaced = new Map(shared.config.appenders?.map((appender) => [appender.close, appender]));
  for (const { close } of appenders) replaced.delete(close);
  shared.config = { ...copyRules(config), appenders: [...appenders], thread };
  shared.revision++;
  if (context) shared.context = snapshotFields(context);
  // Earlier closes are not chained on: one that an edge runtime cancelled would delay every later flush.
  if (replaced.size)
    shared.closing = Promise.all([...replaced.values()].map((appender) => guarded(() => appender.close?.())));
}
