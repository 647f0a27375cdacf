import type { RequestError } from './request.js';

const MIN_REST_MS = 1000;
const MAX_REST_MS = 30_000;
/** Resting this many times as long as a query took keeps an open page from occupying the server. */
const REST_FACTOR = 4;

/**
 * Runs `task` now and then about once a second, never twice at a time and not while the page is hidden.
 * It goes on after a failure, unless the request itself was wrong. Returns a function that stops it.
 */
export function repeat(
  task: (signal: AbortSignal) => Promise<void>,
  onError: (error: RequestError) => void,
): () => void {
  const controller = new AbortController();
  const { signal } = controller;
  let timer: ReturnType<typeof setTimeout>;

  async function run(isFirst?: boolean) {
    const start = performance.now();
    try {
      if (isFirst || !document.hidden) await task(signal);
    } catch (error) {
      if (!signal.aborted) onError(error as RequestError);
      if ((error as RequestError).status === 400) return;
    }
    const rest = Math.max(MIN_REST_MS, (performance.now() - start) * REST_FACTOR);
    if (!signal.aborted) timer = setTimeout(run, Math.min(rest, MAX_REST_MS));
  }

  run(true);
  return () => {
    controller.abort();
    clearTimeout(timer);
  };
}
