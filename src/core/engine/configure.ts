import type { Config, ContextStorage } from '../logger/config.js';
import { copyRules, ruleChecks } from '../logger/rules.js';
import { type State, shared } from '../logger/state.js';
import type { Appender } from '../logger/types.js';
import { checkOptions, isFunction, isListOf, isObject, isString } from '../support/check-options.js';
import { threadName } from '../support/host.js';
import { consoleAppender } from '../text/console-appender.js';
import { snapshotFields } from '../values/snapshot.js';
import { engine } from './engine.js';
import { close } from './flush.js';

export function checkConfig(config: Config): void {
  checkOptions(config, {
    ...ruleChecks,
    context: isObject,
    appenders: isListOf(isFunction),
    processors: isListOf(isFunction),
    onError: isFunction,
    contextStorage: (storage?: ContextStorage) => storage?.run,
    thread: isString,
  });
}

export function configureIn(state: State, config: Config, defaultAppenders: Appender[]): void {
  const appenders = [...(config.appenders ?? defaultAppenders)];
  // Wrappers pass `close` through, so it identifies the appender behind them.
  const replaced = new Map(state.config.appenders?.map((appender) => [appender.close, appender]));
  for (const appender of appenders) replaced.delete(appender.close);
  state.config = { ...copyRules(config), appenders, thread: config.thread ?? threadName() };
  state.engine = engine;
  state.revision++;
  if (config.context) state.context = snapshotFields(config.context);
  for (const appender of replaced.values()) close(state, appender);
}

/**
 * Replaces the configuration for all loggers, and closes the appenders that are no longer in it.
 * Nothing is logged before the first call. `configure()` alone sends Info and above to the console.
 *
 * @throws TypeError naming an unknown level or a wrong option. The old configuration then stays in force.
 */
export function configure(config: Config = {}): void {
  checkConfig(config);
  configureIn(shared, config, [consoleAppender()]);
}
