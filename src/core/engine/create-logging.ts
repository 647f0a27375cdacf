import type { Config } from '../logger/config.js';
import { getLogger, type LoggerOptions } from '../logger/get-logger.js';
import type { State } from '../logger/state.js';
import { checkConfig, type configure, configureIn } from './configure.js';
import { type setContext, setContextIn, type withContext, withContextIn } from './context.js';
import { type flush, flushIn } from './flush.js';
import { type setLevels, setLevelsIn } from './set-levels.js';

/** The functions of `stowlog`, for one configuration of their own. Each works unbound. */
export interface Logging {
  getLogger: typeof getLogger;
  /** Has no default appender. */
  configure: typeof configure;
  setLevels: typeof setLevels;
  setContext: typeof setContext;
  withContext: typeof withContext;
  flush: typeof flush;
}

/**
 * Logging for a widget on somebody else's page. It neither sees nor changes the shared configuration, and
 * has no default appender.
 *
 * @throws TypeError naming an unknown level or a wrong option.
 */
export function createLogging(config: Config): Logging {
  const state: State = { config: {}, revision: 0 };
  const logging: Logging = {
    getLogger: (nameOrClass: string | { name: string }, options?: string | number | LoggerOptions) =>
      getLogger(nameOrClass, options, state),
    configure: (next = {}) => {
      checkConfig(next);
      configureIn(state, next, []);
    },
    setLevels: (overrides) => setLevelsIn(state, overrides),
    setContext: (fields) => setContextIn(state, fields),
    withContext: (fields, fn) => withContextIn(state, fields, fn),
    flush: () => flushIn(state),
  };
  logging.configure(config);
  return logging;
}
