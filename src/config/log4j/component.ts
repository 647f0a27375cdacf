import { type ClassUse, withoutPackage } from '../classes/class-use.js';
import type { Setting } from '../settings/setting.js';
import { likelySpelling, unknownKey } from '../settings/spelling.js';

/** A name in a file, and the setting to blame if it is wrong. */
export interface Mention {
  text: string;
  setting: Setting;
}

/** An appender, or a part of one such as its layout: a class with parameters, in either syntax. */
export class Component implements ClassUse {
  readonly filters: Component[] = [];
  /** The appenders that it passes records to. */
  readonly references: Mention[] = [];
  readonly #parameters = new Map<string, [string, Setting]>();
  readonly #parts = new Map<string, Component>();
  readonly #asked = new Set<string>();

  /**
   * @param setting Holds the name of the class.
   * @param fold Gives the same text for each spelling of a name that the syntax allows.
   */
  constructor(
    readonly setting: Setting,
    readonly fold: (name: string) => string,
  ) {}

  /** The class, without its package. */
  get type(): string {
    return withoutPackage(this.setting.text());
  }

  get parameters(): [string, Setting][] {
    return [...this.#parameters.values()];
  }

  /** A repeated parameter or part replaces the one before. */
  setParameter(name: string, setting: Setting): void {
    const [, earlier] = this.#parameters.get(this.fold(name)) ?? [];
    if (earlier) earlier.isRead = true;
    this.#parameters.set(this.fold(name), [name, setting]);
  }

  setPart(name: string, part: Component): void {
    this.#parts.get(this.fold(name))?.skip();
    this.#parts.set(this.fold(name), part);
  }

  /** The parameter, which has no value if the file does not set it. */
  parameter(name: string): Setting {
    this.#asked.add(name);
    return this.#parameters.get(this.fold(name))?.[1] ?? this.setting.withoutValue();
  }

  /** The part, which has no class if the file does not name one. */
  part(name: string): Component {
    this.#asked.add(name);
    return this.#parts.get(this.fold(name)) ?? new Component(this.setting.withoutValue(), this.fold);
  }

  /** Counts all of it as read, so that one warning about its class is the only one. */
  skip(): void {
    this.setting.isRead = true;
    for (const [, setting] of this.parameters) setting.isRead = true;
    for (const part of [...this.#parts.values(), ...this.filters]) part.skip();
  }

  warnOfUnread(): void {
    for (const [name, setting] of this.parameters) {
      if (!setting.isRead) setting.warn(unknownKey(this.#likelyName(name)));
    }
    for (const [name, part] of this.#parts) {
      if (part.setting.isRead || !part.setting.isPresent) part.warnOfUnread();
      else part.setting.warn(unknownKey(this.#likelyName(name)));
    }
    for (const filter of this.filters) filter.warnOfUnread();
    this.skip();
  }

  /** Only the first segment is corrected, as in `layuot.ConversionPattern`. */
  #likelyName(name: string): string | undefined {
    const [first = '', ...rest] = name.split('.');
    const spelling = likelySpelling(first, this.#asked);
    return spelling && this.fold(spelling) !== this.fold(first) ? [spelling, ...rest].join('.') : undefined;
  }
}
