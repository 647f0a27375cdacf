/** Runs `task` now, and again `ms` after each run has ended. */
export async function poll(ms: number, task: () => unknown): Promise<void> {
  try {
    await task();
  } catch {
    // Left to itself, `captureErrors` would log a failing instrument several times a second.
  }
  setTimeout(poll, ms, ms, task);
}
