import { guarded } from '../core/support/report.js';

/**
 * Makes a function that runs tasks in a microtask, in the async context of this call, wherever they come from.
 * Work that a log call sets off would otherwise belong to its caller: Next.js never answers a prerender's
 * `fetch`, and zone.js checks for changes after each timer. A task that is queued or running is not queued again.
 */
export function createHome(): (task: () => void) => void {
  const tasks = new Set<() => void>();
  let wake: () => void;

  // A callback keeps the context in which `then` was called, not that in which the promise is resolved.
  function wait(): void {
    new Promise<void>((resolve) => {
      wake = resolve;
    }).then(() => {
      wait();
      for (const task of tasks) {
        guarded(task);
        tasks.delete(task);
      }
    });
  }

  wait();
  return (task) => {
    tasks.add(task);
    wake();
  };
}
