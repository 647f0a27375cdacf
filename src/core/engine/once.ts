import { ERROR_RANK } from '../logger/levels.js';
import { shared } from '../logger/state.js';
import { attempt } from '../support/attempt.js';

/** Where an error that crosses into another realm carries the loggers that it has passed. */
export const PASSED = 'stowlog.passed';

/**
 * From now on, an error object that passes a capture and other loggers' `errorException` makes one record.
 * One that comes to the same logger again has been thrown again, and makes another.
 */
export function logErrorsOnce(): void {
  const passed = new WeakMap<object, string[]>();
  shared.isRepeat ??= (error, logger, rank) => {
    if (rank !== ERROR_RANK || Object(error) !== error) return false;
    const earlier =
      passed.get(error as object) ??
      attempt(() => (error as Record<symbol, string[]>)[Symbol.for(PASSED)]) ??
      [];
    const loggers = earlier.includes(logger) ? [logger] : [...earlier, logger];
    passed.set(error as object, loggers);
    return loggers.length > 1 && loggers.some((name) => /^(browser\.\w+|console|stowlog\.edge)$/.test(name));
  };
}
