import { escapeText } from '../../core/text/escape-text.js';
import { describeLine } from '../settings/warnings.js';

/** The text of an XML file, which knows the line of each offset. */
export class XmlSource {
  readonly text: string;
  /** Elements ask in their order, so counting goes on from the last answer. */
  #last = { offset: 0, line: 1 };

  constructor(
    text: string,
    readonly file?: string,
  ) {
    this.text = text.replace(/\r\n?/g, '\n');
  }

  lineAt(offset: number): number {
    const from = offset < this.#last.offset ? { offset: 0, line: 1 } : this.#last;
    this.#last = { offset, line: from.line + this.text.slice(from.offset, offset).split('\n').length - 1 };
    return this.#last.line;
  }

  /** The error with which the whole file is refused. */
  refusal(offset: number, problem: string): SyntaxError {
    const { file } = this;
    const line = this.lineAt(offset);
    const column = offset - this.text.slice(0, offset).lastIndexOf('\n');
    const message = escapeText(`stowlog: ${describeLine(line, file)}, column ${column}: ${problem}`);
    return Object.assign(new SyntaxError(message), { line, column, problem, file });
  }
}
