import { DEBUG_RANK } from '../logger/levels.js';
import type { Self } from '../logger/state.js';
import { now } from '../support/clock.js';
import { write } from './write.js';

export function traced(self: Self, name: string, fn: () => unknown): unknown {
  write(self, DEBUG_RANK, 'entry', name);
  const start = now();
  // The clock may have been set back.
  const exit = (fields?: object) =>
    write(self, DEBUG_RANK, 'exit', name, { ms: Math.max(now() - start, 0), ...fields });
  let result: unknown;
  try {
    result = fn();
  } finally {
    // Only a real promise is watched: calling `then` on a query builder would run the query.
    // Watching marks a rejection as handled, so the exit tells of it.
    if (result instanceof Promise)
      result.then(
        () => exit(),
        (rejected) => exit({ rejected }),
      );
    else exit();
  }
  return result;
}
