import type { Appender } from '../core/logger/types.js';
import { checkOptions, isFunction } from '../core/support/check-options.js';

/** Gives `wrapper` the very same `flush` and `close`, which is how core knows an appender behind two wrappers. */
export function wrap(appender: Appender, wrapper: Appender): Appender {
  checkOptions({ appender }, { appender: isFunction }, 'appender');
  return Object.assign(wrapper, appender);
}
