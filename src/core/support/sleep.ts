/** Resolves after `ms`, on a timer of the caller's own, which is the only kind an edge request may wait for. */
export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
