import { checkOptions, isFunction } from '../core/check-options.js';
import type { Appender } from '../core/types.js';

/** Gives `wrapper` the very same `flush` and `close`, which is how core knows an appender behind two wrappers. */
export function wrap(appender: Appender, wrapper: Appender): Appender {
  checkOptions({ appender }, { appender: isFunction }, 'appender');
  return Object.assign(wrapper, appender);
}
