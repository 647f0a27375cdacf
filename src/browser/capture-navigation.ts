import { getLogger } from '../core/logger/get-logger.js';
import { host } from '../core/support/host.js';
import { onlyOne } from '../core/support/only-one.js';
import { running } from '../core/support/running.js';
import { overhear, patch } from './patch.js';

function logChange(event?: Event): void {
  const from = running.address ?? null;
  // The route of a hash router is kept. A query or any other fragment may be a secret.
  const to = location.pathname + (/^#!?\/[^?&=]*/.exec(location.hash) ?? '');
  running.address = to;
  // A page that comes back from the back/forward cache has the address that it had.
  if (to !== from || (event as PageTransitionEvent | undefined)?.persisted)
    getLogger('browser.navigation').debug(`Navigated to ${to}`, { from, to });
}

const watchHistory = (method: 'pushState' | 'replaceState') =>
  patch(history, method, (change, args) => {
    change(...args);
    logChange();
  });

/**
 * Logs the page's address, and each change of it, to `browser.navigation` at Debug. The query is left out.
 * A second call replaces the first.
 *
 * @returns A function that stops it.
 */
export function captureNavigation(): () => void {
  return onlyOne('navigation', () => {
    if (!host.document) return [];
    logChange();
    return [
      watchHistory('pushState'),
      watchHistory('replaceState'),
      overhear({ popstate: logChange, pageshow: logChange }),
    ];
  });
}
