import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { type Decoded, decodeFile } from '../../config/decode.js';
import type { Host } from '../../config/host.js';
import { isXml, otherFormatOf } from '../../config/other-formats.js';
import { readProperties } from '../../config/read-properties.js';
import { readXml } from '../../config/read-xml.js';
import { type Reading, readingOfOtherFormat } from '../../config/reading.js';
import type { Variables } from '../../config/settings/placeholders.js';
import { Settings } from '../../config/settings/settings.js';
import { warnOfOddPath } from './read-path.js';

/** A file and its imports, as they were at one moment. */
export interface Loaded {
  /** The text of them all. It differs after any edit. */
  version: string;
  isEmpty?: boolean;
  asksForReloading?: boolean;
  /** @throws If it is malformed XML. */
  read(host: Host): Reading;
}

/** As in Simple Log, the values of imports win and their own imports are not followed. */
function loadProperties(main: Decoded, variables: Variables, open: (name: string) => Decoded): Loaded {
  const settings = new Settings(main, variables);
  const imports = settings.get('simplelog.import');
  const names = (imports.text() ?? '').split(',').map((name) => name.trim());
  const texts = [main.text];
  for (const name of names.filter(Boolean)) {
    warnOfOddPath(imports, name);
    imports.attempt(() => {
      const imported = open(name);
      texts.push(imported.text);
      const otherFormat = otherFormatOf(imported.text);
      if (otherFormat) throw new Error(`"${name}" is ${otherFormat.name}, which cannot be imported`);
      settings.add(imported);
    });
  }
  // An imported file may have this key too.
  settings.skip('simplelog.import');
  return {
    version: JSON.stringify(texts),
    isEmpty: !settings.under().length,
    asksForReloading: settings.get('simplelog.reloading').flag(),
    read: (host) => readProperties(settings, host),
  };
}

/**
 * Reads a file of either syntax, which its content tells, and those that its `simplelog.import` names.
 *
 * @throws If the main file cannot be read. For an import that is a warning.
 */
export function loadFile(path: string, variables: Variables, encoding?: string): Loaded {
  const open = (file: string): Decoded => ({ ...decodeFile(readFileSync(file), encoding), file });
  const main = open(path);
  const version = main.text;
  if (isXml(main.text)) return { version, read: (host) => readXml(main, variables, host) };
  const otherFormat = otherFormatOf(main.text);
  if (otherFormat) return { version, read: (host) => readingOfOtherFormat(otherFormat, path, host) };
  return loadProperties(main, variables, (name) => open(resolve(dirname(path), name)));
}
