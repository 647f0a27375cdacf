import { getLogger } from '../core/logger/get-logger.js';
import { host } from '../core/support/host.js';
import { formatValue } from '../core/values/format-value.js';
import { snapshotFields } from '../core/values/snapshot.js';

/** A browser's notice that layout took two passes. */
const HARMLESS = 'ResizeObserver loop';
const FRAME_URL = /[\w-]+:\/\/\S+(?=:\d+:\d)/g;

/** What the app has added to the noise. */
export const ignored: (string | RegExp)[] = [];

/** Safari hides an extension's URL as `webkit-masked-url://hidden/`. */
const isExtension = (url?: string) => /-(extension|url):/.test(url as string);

/** Logs an error that is none of the app's business, and says whether it was one. */
export function divertNoise(thrown: unknown, file?: string): true | undefined {
  // As plain data it is bounded, and safe to read.
  const data = snapshotFields(thrown);
  const scripts = formatValue(data.stack).match(FRAME_URL) ?? [file];
  if (
    // The app may itself be an extension.
    (scripts.every(isExtension) && !isExtension(host.origin)) ||
    [data.message ?? data.value, file ?? scripts[0]].some((text) =>
      [HARMLESS, ...ignored].some((pattern) => formatValue(text ?? '').split(pattern).length > 1),
    )
  ) {
    getLogger('browser.noise').debug(() => thrown, { file });
    return true;
  }
}
