import { host } from './host.js';

/** Adds or removes listeners on the global object, if it takes any. */
export function listen(
  listeners: Record<string, (event: never) => unknown>,
  isOn: boolean,
  capture?: boolean,
): void {
  for (const [type, listener] of Object.entries(listeners))
    host[isOn ? 'addEventListener' : 'removeEventListener']?.(type, listener as EventListener, capture);
}
