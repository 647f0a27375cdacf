import { running } from './running.js';

/**
 * Starts something that a page needs once, after undoing the one that any copy of the package has started.
 * The returned undo does nothing once a later one has taken over.
 */
export function onlyOne(name: string, start: () => (() => void)[]): () => void {
  running.started ??= {};
  const { started } = running;
  started[name]?.();
  const undos = start();
  started[name] = () => {
    for (const undo of undos.splice(0)) undo();
  };
  return started[name];
}
