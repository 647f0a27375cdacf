import { escapeText } from '../core/text/escape-text.js';
import type { Entry } from './parse-properties.js';
import { expand, type Variables } from './placeholders.js';

/** A line of a properties file that could not apply as written. `message` says all that the rest does. */
export interface PropertiesWarning extends Error {
  /** Counts from 1. */
  line: number;
  key: string;
  /** What is wrong, without the place. */
  problem: string;
  /** The path, if the line came from a file. */
  file?: string;
}

/** The entries of a file as values. It remembers which were read, and what was wrong with them. */
export class Settings {
  /** A repeated key has its last value. */
  readonly entries = new Map<string, Entry>();
  readonly #variables: Variables;
  readonly #read = new Set<string>();
  readonly #incomplete = new Set<string>();
  readonly #warnings = new Map<string, PropertiesWarning>();

  constructor(entries: Entry[], variables: Variables = {}) {
    this.#variables = variables;
    this.add(entries);
  }

  /** Lays more entries over the present ones. */
  add(entries: Entry[]): void {
    for (const entry of entries) {
      if (entry.isMalformed) this.#warnAt(entry, '\\u needs four hex digits; write a backslash as \\\\');
      else this.entries.set(entry.key, entry);
    }
  }

  keys(prefix = ''): string[] {
    return [...this.entries.keys()].filter((key) => key.startsWith(prefix));
  }

  /** The value with its placeholders filled and its blanks kept. */
  untrimmed(key: string): string | undefined {
    this.#read.add(key);
    return this.attempt(key, () => {
      const fromFile = (name: string) => this.entries.get(name)?.value;
      const written = fromFile(key);
      if (written === undefined) return undefined;
      const { value, missing } = expand(written, this.#variables, (name) => fromFile(name)?.trimEnd());
      for (const name of missing) {
        this.#incomplete.add(key);
        this.warn(key, `\${${name}} has no value`);
      }
      return value;
    });
  }

  /** The value, unless it is blank. */
  text(key: string): string | undefined {
    return this.untrimmed(key)?.trim() || undefined;
  }

  /** Like `text`, but nothing if a placeholder has no value: `${dir}/app.log` must not land in the root. */
  path(key: string): string | undefined {
    const text = this.text(key);
    return this.#incomplete.has(key) ? undefined : text;
  }

  /** Whichever of `choices` the value is, in any case. */
  choice<Choice extends string>(key: string, ...choices: Choice[]): Choice | undefined {
    const text = this.text(key);
    const choice = choices.find((name) => name.toLowerCase() === text?.toLowerCase());
    if (text && !choice) this.warn(key, `"${text}" is not ${choices.join(' or ')}`);
    return choice;
  }

  flag(key: string): boolean | undefined {
    const choice = this.choice(key, 'true', 'false');
    return choice && choice === 'true';
  }

  /** The value, if `check` takes it without throwing. Blanks at its start count. */
  checked(key: string, check: (text: string) => unknown): string | undefined {
    const text = this.untrimmed(key)?.trimEnd();
    if (!text) return undefined;
    return this.attempt(key, () => {
      check(text);
      return text;
    });
  }

  /** Runs `make`, and turns what it throws into a warning. */
  attempt<Result>(key: string, make: () => Result): Result | undefined {
    try {
      return make();
    } catch (error) {
      this.warn(key, (error as Error).message.replace(/^stowlog: /, ''));
    }
  }

  /** Counts the keys that start with `prefix` as read. */
  skip(prefix: string): void {
    for (const key of this.keys(prefix)) this.#read.add(key);
  }

  warnOfUnread(prefix: string): void {
    for (const key of this.keys(prefix))
      if (!this.#read.has(key)) this.warn(key, 'unknown or unsupported key');
  }

  warn(key: string, problem: string): void {
    this.#warnAt(this.entries.get(key) ?? { key, line: 1 }, problem);
  }

  /** In the order of their lines. */
  get warnings(): PropertiesWarning[] {
    return [...this.#warnings.values()].sort((a, b) => a.line - b.line);
  }

  #warnAt({ key, line, file }: Pick<Entry, 'key' | 'line' | 'file'>, problem: string): void {
    const message = escapeText(`${file ? `${file}, ` : ''}line ${line}: ${key}: ${problem}`);
    this.#warnings.set(message, Object.assign(new Error(message), { line, key, problem, file }));
  }
}
