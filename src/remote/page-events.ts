/**
 * Calls back when the page may be about to go, and when the network returns. Returns a function that stops.
 * There is no `unload` listener, which would keep the page out of the back/forward cache.
 */
export function watchPage(onLeave: () => void, onOnline: () => void): () => void {
  const listeners = Object.entries({
    // Phones often end a hidden page without a `pagehide`.
    visibilitychange: () => document.hidden && onLeave(),
    pagehide: onLeave,
    online: onOnline,
  });
  for (const [type, listener] of listeners) globalThis.addEventListener?.(type, listener);
  return () => {
    for (const [type, listener] of listeners) globalThis.removeEventListener?.(type, listener);
  };
}
