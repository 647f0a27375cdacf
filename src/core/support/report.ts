import { currentOwner, MAX_NESTING, running } from './running.js';

const MAX_WARNINGS = 100;
const warned = /* @__PURE__ */ new Set<string>();

function warnOnce(error: unknown): void {
  const cause = `${error}`;
  if (warned.size < MAX_WARNINGS && !warned.has(cause)) {
    warned.add(cause);
    console.warn('stowlog:', error);
  }
}

/** For a failure that there is nobody left to tell of. */
export function ignore(): undefined {}

/** Hands a failure inside logging to `onError`. Never throws, even if `onError` throws or logs. */
export function report(error: unknown, owner = currentOwner()): void {
  if (running.reporting) return;
  const { depth } = running;
  running.reporting = true;
  running.depth = MAX_NESTING;
  // As an async function, it turns a throw into a rejection.
  (async () => (owner.config.onError ?? warnOnce)(error))().catch(ignore);
  running.depth = depth;
  running.reporting = false;
}

/** Runs users' code. If it throws or rejects, that is reported and the result is `undefined`. */
export async function guarded<Result>(
  run: () => Result,
  owner = currentOwner(),
): Promise<Awaited<Result> | undefined> {
  try {
    return await run();
  } catch (error) {
    report(error, owner);
  }
}
