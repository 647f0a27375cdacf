import { shared } from './shared.js';

const MAX_WARNINGS = 100;
const warned = new Set<string>();
let reporting = false;

function warnOnce(error: unknown): void {
  const cause = `${error}`;
  if (warned.size < MAX_WARNINGS && !warned.has(cause)) {
    warned.add(cause);
    console.warn('stowlog:', error);
  }
}

/** Hands a failure inside logging to `onError`. Never throws, even if `onError` throws or logs. */
export function report(error: unknown): void {
  if (reporting) return;
  const { depth } = shared;
  reporting = true;
  // However deep the failure was, `onError` may log.
  shared.depth = 1;
  try {
    (shared.config.onError ?? warnOnce)(error);
  } catch {
    // There is nobody left to tell.
  }
  shared.depth = depth;
  reporting = false;
}

/** Runs users' code. If it throws or rejects, that is reported and the result is `undefined`. */
export async function guarded<Result>(run: () => Result): Promise<Awaited<Result> | undefined> {
  try {
    return await run();
  } catch (error) {
    report(error);
  }
}
