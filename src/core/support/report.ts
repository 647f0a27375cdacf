import { MAX_NESTING, shared } from '../logger/state.js';

const MAX_WARNINGS = 100;
const warned = new Set<string>();

function warnOnce(error: unknown): void {
  const cause = `${error}`;
  if (warned.size < MAX_WARNINGS && !warned.has(cause)) {
    warned.add(cause);
    console.warn('stowlog:', error);
  }
}

/** Hands a failure inside logging to `onError`. Never throws, even if `onError` throws or logs. */
export function report(error: unknown): void {
  if (shared.reporting) return;
  const { depth } = shared;
  shared.reporting = true;
  shared.depth = MAX_NESTING;
  quietly(() => (shared.config.onError ?? warnOnce)(error));
  shared.depth = depth;
  shared.reporting = false;
}

/** For a failure that there is nobody left to tell of. */
export function ignore(): undefined {}

/** Runs code whose throw or rejection is of no interest. */
export const quietly = (run: () => unknown): Promise<unknown> => (async () => run())().catch(ignore);

/** Runs users' code. If it throws or rejects, that is reported and the result is `undefined`. */
export async function guarded<Result>(run: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await run();
  } catch (error) {
    report(error);
  }
}
