import { fromSource, needsFiles } from './from-source.js';
import type { PropertiesConfig, PropertiesOptions } from './options.js';
import { otherFormatOf } from './other-formats.js';
import { readProperties } from './read-properties.js';
import { readingOfOtherFormat } from './reading.js';
import { Settings } from './settings/settings.js';

/**
 * Turns a Simple Log or Log4j 1.2 properties file into what `configure` takes. A line that cannot apply goes
 * to `onWarning`, and the rest still applies. Log files, imports and reloading need `configureFromFile`.
 *
 * @param source The file's text, or its bytes in UTF-8, UTF-16, Latin-1 or the `encoding` of the options.
 * @throws TypeError naming a wrong option. Nothing in the file makes it throw.
 */
export function fromProperties(
  source: string | Uint8Array | ArrayBuffer,
  options: PropertiesOptions = {},
): PropertiesConfig {
  return fromSource(source, options, (decoded, variables, host) => {
    const otherFormat = otherFormatOf(decoded.text);
    if (otherFormat) return readingOfOtherFormat(otherFormat, undefined, host);
    const settings = new Settings(decoded, variables);
    const [imports, reloading] = [settings.get('simplelog.import'), settings.get('simplelog.reloading')];
    if (imports.text()) needsFiles(imports);
    if (reloading.flag()) needsFiles(reloading);
    return readProperties(settings, host);
  });
}
