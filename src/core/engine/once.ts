import { ERROR_RANK } from '../logger/levels.js';
import { shared } from '../logger/state.js';

/** The loggers of `captureErrors`, `captureConsole` and `withLogging`. */
const CAPTURE = /^(browser\.\w+|console|stowlog\.edge)$/;

/**
 * From now on, an error object that passes a capture and other loggers' `errorException` makes one record.
 * One that comes to the same logger again has been thrown again, and makes another.
 */
export function logErrorsOnce(): void {
  const passed = new WeakMap<object, string[]>();
  shared.isRepeat ??= (error, logger, rank) => {
    if (rank !== ERROR_RANK || Object(error) !== error) return false;
    const earlier = passed.get(error as object) ?? [];
    const loggers = earlier.includes(logger) ? [logger] : [...earlier, logger];
    passed.set(error as object, loggers);
    return loggers.length > 1 && loggers.some((name) => CAPTURE.test(name));
  };
}
