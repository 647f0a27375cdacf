import type { ClassFactory } from '../../config/classes/factory.js';
import type { Host } from '../../config/host.js';
import { shared } from '../../core/logger/state.js';
import type { Appender } from '../../core/logger/types.js';
import { guarded } from '../../core/support/report.js';

/** Notes what the app's functions for classes make, because after a file is refused nothing else would close it. */
export function watchClasses(classes: Host['classes']) {
  const made: (Partial<Appender> | undefined)[] = [];
  const watched =
    (make: ClassFactory): ClassFactory =>
    (parameters, context) => {
      const result = make(parameters, context);
      made.push(result as Partial<Appender>);
      return result;
    };
  return {
    classes: Object.fromEntries(Object.entries(classes).map(([name, make]) => [name, watched(make)])),
    /** A function may hand out the same appender each time, and that one is still in use. */
    closeUnused(): void {
      const inUse = new Set(shared.config.appenders?.map(({ close }) => close));
      for (const appender of made) if (!inUse.has(appender?.close)) guarded(() => appender?.close?.());
    },
  };
}
