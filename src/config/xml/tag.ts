import { CONTROLS } from '../parse-properties.js';
import { type Entry, type Scope, Setting } from '../settings/setting.js';
import { didYouMean, likelySpelling } from '../settings/spelling.js';
import type { Element } from './parse-document.js';

/** Of a name in a key, which every element below it repeats. */
const MAX_NAME_LENGTH = 200;

/** An element whose attributes are settings. Its `key` is the way to it: `appender "file" > layout`. */
export class Tag {
  constructor(
    readonly element: Element,
    readonly key: string,
    readonly scope: Scope,
    readonly file?: string,
  ) {}

  get name(): string {
    return this.element.name;
  }

  /** Those of the root element start their keys afresh. */
  children(prefix = `${this.key} > `): Tag[] {
    return this.element.children.map((child) => {
      const name = child.attributes.get('name');
      const step = name === undefined ? child.name : `${child.name} "${name.slice(0, MAX_NAME_LENGTH)}"`;
      return new Tag(child, prefix + step, this.scope, this.file);
    });
  }

  /** As in Log4j, one that is missing is empty. */
  attribute(name: string): Setting {
    return this.#setting({ value: this.element.attributes.get(name) ?? '' });
  }

  /** The value of a `param`, the only place where Log4j reads backslashes as escapes. */
  parameterValue(): Setting {
    let hasLostBackslash = false;
    let isCutShort = false;
    const value = this.element.attributes.get('value')?.replace(/\\(.?)/gs, (_, character: string) => {
      hasLostBackslash ||= character !== '\\';
      isCutShort = !character;
      return CONTROLS[character] ?? character;
    });
    if (isCutShort) this.warn('Log4j cannot read a value that ends in a backslash; write one as \\\\');
    return this.#setting({ value: isCutShort ? undefined : (value ?? ''), hasLostBackslash });
  }

  warn(problem: string): void {
    this.#setting({}).warn(problem);
  }

  warnOfElement(known: string[]): void {
    this.warn(`unknown or unsupported element${didYouMean(likelySpelling(this.name, known))}`);
  }

  warnOfAttributes(known: string[]): void {
    for (const name of this.element.attributes.keys()) {
      // Namespaces and schemas are for editors.
      if (known.includes(name) || /^xmlns$|:/.test(name)) continue;
      this.warn(`Log4j ignores the attribute "${name}"${didYouMean(likelySpelling(name, known))}`);
    }
  }

  #setting(entry: Pick<Entry, 'value' | 'hasLostBackslash'>): Setting {
    return new Setting({ key: this.key, line: this.element.line, file: this.file, ...entry }, this.scope);
  }
}
