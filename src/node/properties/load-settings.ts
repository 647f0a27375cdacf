import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decode } from '../../config/decode.js';
import { parseProperties } from '../../config/parse-properties.js';
import type { Variables } from '../../config/placeholders.js';
import { Settings } from '../../config/settings.js';

/** A file and its imports, as they were at one moment. */
export interface Loaded {
  settings: Settings;
  /** The text of them all. It differs after any edit. */
  version: string;
}

/**
 * Reads a file and those that its `simplelog.import` names. As in Simple Log, their values win and their own
 * imports are not followed.
 *
 * @throws If the main file cannot be read. For an import that is a warning.
 */
export function loadSettings(path: string, variables: Variables): Loaded {
  const texts: string[] = [];
  const read = (file: string) => {
    const text = decode(readFileSync(file));
    texts.push(text);
    return parseProperties(text, file);
  };
  const settings = new Settings(read(path), variables);
  const names = settings.text('simplelog.import')?.split(',') ?? [];
  const imported = names
    .map((name) => name.trim())
    .filter(Boolean)
    .flatMap((name) => settings.attempt('simplelog.import', () => read(resolve(dirname(path), name))) ?? []);
  settings.add(imported);
  return { settings, version: JSON.stringify(texts) };
}
