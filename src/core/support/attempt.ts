/** The result of `run`, or `undefined` where the host or the value does not allow it. */
export function attempt<Result>(run: () => Result): Result | undefined {
  try {
    return run();
  } catch {
    // The caller has a way on without it.
  }
}
