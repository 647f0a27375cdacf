import type { Loaded } from './load-file.js';

/**
 * Makes a function to call now and then, which hands over each edit, or the failure to read it, once.
 * It compares text, because times and file events miss quick edits, network drives and swapped links.
 */
export function editFinder(load: () => Loaded, firstVersion: string): () => Loaded | Error | undefined {
  let handled = firstVersion;
  let seen = firstVersion;
  return () => {
    let found: Loaded | Error;
    try {
      found = load();
    } catch (error) {
      found = error as Error;
    }
    const version = 'version' in found ? found.version : found.message;
    // An editor may be halfway through saving, so an edit counts once it has been seen twice.
    const isSettled = version === seen;
    seen = version;
    if (!isSettled || version === handled) return undefined;
    handled = version;
    return found;
  };
}
