import { expand, type Variables } from './placeholders.js';
import type { Place, Warnings } from './warnings.js';

/** A value as a file has it, with its escapes resolved. */
export interface Entry extends Place {
  /** `undefined` stands for a key that the file does not have. */
  value?: string;
  /** A backslash was read as an escape where a Windows path would have it as a separator. */
  hasLostBackslash?: boolean;
}

/** What all the settings of a file share. */
export interface Scope {
  warnings: Warnings;
  variables: Variables;
  /** Says so if a text from the file looks as if it was read in the wrong encoding. */
  encodingProblem(text: string): string | undefined;
  /** The file's own key that can fill a placeholder. */
  find?(name: string): Setting | undefined;
}

/** One value of a file, in either syntax. What is wrong with it becomes a warning at its line. */
export class Setting {
  isRead = false;
  /** Whether it, or a key that fills it, has lost a backslash. Known once it is read. */
  hasLostBackslash = false;
  #isIncomplete = false;

  constructor(
    readonly entry: Entry,
    readonly scope: Scope,
  ) {}

  get isPresent(): boolean {
    return this.entry.value !== undefined;
  }

  /** Stands for a setting that the file lacks, and is blamed on this one's line. */
  withoutValue(): Setting {
    return new Setting({ ...this.entry, value: undefined }, this.scope);
  }

  /** The value with its placeholders filled and its blanks kept. */
  untrimmed(): string | undefined {
    const written = this.#take(this);
    if (written === undefined) return undefined;
    return this.attempt(() => {
      const { variables, find } = this.scope;
      const { value, missing } = expand(written, variables, (name) => this.#take(find?.(name))?.trimEnd());
      this.#isIncomplete = missing.length > 0;
      for (const name of missing) this.warn(`\${${name}} has no value`);
      return value;
    });
  }

  /** The value, unless it is blank. */
  text(): string | undefined {
    return this.untrimmed()?.trim() || undefined;
  }

  /** Like `text`, but nothing if a placeholder has no value: `${dir}/app.log` must not land in the root. */
  complete(): string | undefined {
    const text = this.text();
    return this.#isIncomplete ? undefined : text;
  }

  /** Whichever of `choices` the value is, in any case. */
  choice<Choice extends string>(...choices: Choice[]): Choice | undefined {
    const text = this.text();
    const choice = choices.find((name) => name.toLowerCase() === text?.toLowerCase());
    if (text && !choice) this.warn(`"${text}" is not ${choices.join(' or ')}`);
    return choice;
  }

  flag(): boolean | undefined {
    const choice = this.choice('true', 'false');
    return choice && choice === 'true';
  }

  /** The value, if `check` takes it without throwing. Blanks at its start count. */
  checked(check: (text: string) => unknown): string | undefined {
    const text = this.untrimmed()?.trimEnd();
    if (!text) return undefined;
    return this.attempt(() => {
      check(text);
      return text;
    });
  }

  /** Runs `make`, and turns what it throws into a warning. */
  attempt<Result>(make: () => Result): Result | undefined {
    try {
      return make();
    } catch (error) {
      this.warn(`${(error as Error | undefined)?.message ?? error}`.replace(/^stowlog: /, ''));
    }
  }

  warn(problem: string): undefined {
    this.scope.warnings.add(this.entry, problem);
  }

  /** The text of this setting, or of one that fills a placeholder in it. */
  #take(source: Setting | undefined): string | undefined {
    if (!source) return undefined;
    const { key, value, hasLostBackslash = false } = source.entry;
    source.isRead = true;
    this.hasLostBackslash ||= hasLostBackslash;
    const problem = value !== undefined && this.scope.encodingProblem(`${key} ${value}`);
    if (problem) source.warn(problem);
    return value;
  }
}
