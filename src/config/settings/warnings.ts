import { escapeText } from '../../core/text/escape-text.js';

/** A line of a file that could not apply as written. `message` says all that the rest does. */
export interface PropertiesWarning extends Error {
  /** Counts from 1. */
  line: number;
  /** The key or, in XML, the way to the element. */
  key: string;
  /** What is wrong, without the place. */
  problem: string;
  /** The path, if the line came from a file. */
  file?: string;
}

/** Where a file says something. */
export type Place = Pick<PropertiesWarning, 'key' | 'line' | 'file'>;

export const describeLine = (line: number, file?: string): string => `${file ? `${file}, ` : ''}line ${line}`;

/** Collects what is wrong with a file, each thing once. */
export class Warnings {
  readonly #byMessage = new Map<string, PropertiesWarning>();

  add({ key, line, file }: Place, problem: string): void {
    const message = escapeText(`${describeLine(line, file)}: ${key}: ${problem}`);
    if (this.#byMessage.has(message)) return;
    this.#byMessage.set(message, Object.assign(new Error(message), { line, key, problem, file }));
  }

  /** In the order of their lines. */
  get list(): PropertiesWarning[] {
    return [...this.#byMessage.values()].sort((a, b) => a.line - b.line);
  }
}
