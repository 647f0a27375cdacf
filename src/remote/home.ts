/** Runs a task in a microtask, and resolves to its result. */
export type AtHome = <Result>(task: () => Result | Promise<Result>) => Promise<Result>;

/**
 * Makes a function whose tasks run in the async context of this call, wherever they come from. Work that a log
 * call sets off would otherwise belong to its caller: Next.js never answers a prerender's `fetch`, and zone.js
 * checks for changes after each timer. The task must not throw.
 */
export function createHome(): AtHome {
  const tasks: (() => void)[] = [];
  let wake: () => void;

  // A callback keeps the context in which `then` was called, not that in which the promise is resolved.
  function wait(): void {
    new Promise<void>((resolve) => {
      wake = resolve;
    }).then(() => {
      wait();
      for (const task of tasks.splice(0)) task();
    });
  }

  wait();
  return (task) =>
    new Promise((resolve) => {
      tasks.push(() => resolve(task()));
      wake();
    });
}
