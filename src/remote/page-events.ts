import { listen } from '../core/support/listen.js';

/**
 * Calls back when the page may be about to go, and when the network returns. Returns a function that stops.
 * There is no `unload` listener, which would keep the page out of the back/forward cache.
 */
export function watchPage(onLeave: () => void, onOnline: () => void): () => void {
  const stops = [
    // Phones often end a hidden page without a `pagehide`.
    listen('visibilitychange', () => document.hidden && onLeave()),
    listen('pagehide', onLeave),
    listen('online', onOnline),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
