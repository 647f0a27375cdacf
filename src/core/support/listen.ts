/** Listens on the global object, in runtimes where that is possible. Returns a function that stops. */
export function listen(type: string, listener: () => unknown): () => void {
  globalThis.addEventListener?.(type, listener);
  return () => globalThis.removeEventListener?.(type, listener);
}
