import { host } from '../core/support/host.js';
import { listen } from '../core/support/listen.js';

/**
 * Makes a switch for two callbacks: when the page may be about to go, and when the network returns.
 * There is no `unload` listener, which would keep the page out of the back/forward cache.
 */
export function pageWatch(onLeave: () => void, onOnline: () => void): (isOn: boolean) => void {
  // Phones often end a hidden page without a `pagehide`.
  const listeners = {
    visibilitychange: () => host.document?.hidden && onLeave(),
    pagehide: onLeave,
    online: onOnline,
  };
  let wasOn: boolean | undefined;
  return (isOn) => {
    if (isOn !== wasOn) listen(listeners, isOn);
    wasOn = isOn;
  };
}
