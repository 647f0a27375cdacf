import { fromSource } from './from-source.js';
import type { PropertiesConfig, PropertiesOptions } from './options.js';
import { readXml } from './read-xml.js';

/**
 * Turns a `log4j.xml` of Log4j 1.2 into what `configure` takes. An element that cannot apply goes to `onWarning`,
 * and the rest still applies. It opens no DTD and no external entity. Log files need `configureFromFile`.
 *
 * @param source The file's text, or its bytes in the encoding that it declares.
 * @throws SyntaxError naming the line and column, if the file is malformed or beyond a limit. TypeError naming
 * a wrong option.
 */
export function fromXml(
  source: string | Uint8Array | ArrayBuffer,
  options: PropertiesOptions = {},
): PropertiesConfig {
  return fromSource(source, options, readXml);
}
