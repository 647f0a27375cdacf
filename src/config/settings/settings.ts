import type { Decoded } from '../decode.js';
import { parseProperties } from '../parse-properties.js';
import { likelyKey } from './likely-key.js';
import type { Variables } from './placeholders.js';
import { type Scope, Setting } from './setting.js';
import { likelySpelling, unknownKey } from './spelling.js';
import { type Place, Warnings } from './warnings.js';

/** The settings of a properties file, by key. A repeated key has its last value. */
export class Settings {
  readonly warnings = new Warnings();
  readonly #byKey = new Map<string, Setting>();
  /** The keys that were asked for in vain, which is what a misspelt key may have meant. */
  readonly #missed = new Set<string>();
  readonly #runOns: Place[] = [];
  readonly #scope: Scope;

  constructor(source: Decoded, variables: Variables = {}) {
    const find = (name: string) => this.#byKey.get(name);
    this.#scope = { warnings: this.warnings, variables, find, encodingProblem: source.encodingProblem };
    this.add(source);
  }

  /** Lays another file over the present ones. */
  add({ text, file, encodingProblem }: Decoded): void {
    const scope = { ...this.#scope, encodingProblem };
    for (const entry of parseProperties(text, file)) {
      if (entry.isMalformed) this.warnings.add(entry, '\\u needs four hex digits; write a backslash as \\\\');
      else this.#byKey.set(entry.key, new Setting(entry, scope));
      if (entry.runsOn) this.#runOns.push(entry);
    }
  }

  has(key: string): boolean {
    return this.#byKey.has(key);
  }

  /** The setting, which has no value if the file does not have the key. */
  get(key: string): Setting {
    if (!this.has(key)) this.#missed.add(key);
    return this.#byKey.get(key) ?? new Setting({ key, line: 1 }, this.#scope);
  }

  /** The settings whose keys start with `prefix`, each with the rest of its key. */
  under(prefix = ''): [name: string, setting: Setting][] {
    return [...this.#byKey]
      .filter(([key]) => key.startsWith(prefix))
      .map(([key, setting]) => [key.slice(prefix.length), setting]);
  }

  /** Counts the keys that start with `prefix` as read. */
  skip(prefix: string): void {
    for (const [, setting] of this.under(prefix)) setting.isRead = true;
  }

  /** Warns of what nothing else has noticed. Keys that resemble neither dialect's are free to fill placeholders. */
  warnOfLeftovers(): void {
    for (const entry of this.#runOns) {
      this.warnings.add(entry, 'it ends in a backslash, which joins the next line to it; write one as \\\\');
    }
    for (const [key, setting] of this.#byKey) {
      if (setting.isRead) continue;
      const spelling = likelyKey(key);
      if (spelling || /^(log4j|simplelog)\./.test(key)) {
        setting.warn(unknownKey(spelling ?? likelySpelling(key, this.#missed)));
      }
    }
  }
}
