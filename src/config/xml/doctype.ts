import type { XmlSource } from './xml-source.js';

/** An entity that a DOCTYPE declares. */
export interface Entity {
  /** Nothing for an external one. */
  text?: string;
  offset: number;
  line: number;
}

interface Doctype {
  /** The file with its declarations blanked out, so that every offset still holds. */
  body: string;
  /** A parameter entity has `%` before its name. */
  entities: Map<string, Entity>;
  /** Whether it names a DTD, which may declare more entities. */
  hasDtd: boolean;
}

const BEFORE_DOCTYPE = /\s+|<\?.*?\?>|<!--.*?-->/sy;
const HEAD = /<!DOCTYPE(?:[^[>"']|"[^"]*"|'[^']*')*(\[?)/y;
const DECLARATION =
  /\s+|<\?.*?\?>|<!--.*?-->|%[^\s;]+;|<!(?:ENTITY|ELEMENT|ATTLIST|NOTATION)\s(?:[^>"']|"[^"]*"|'[^']*')*>/sy;
const ENTITY = /^<!ENTITY\s+(%\s+)?([^\s"'%]+)\s+(?:"([^"]*)"\s*>|'([^']*)'\s*>|(?:SYSTEM|PUBLIC)\s)/;
const CHARACTER_REFERENCE = /&#(x[\dA-Fa-f]{1,5}|\d{1,6});/g;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Passes each match in the run of them that starts at `start` to `visit`, and says where the run ends. */
function scan(pattern: RegExp, text: string, start: number, visit?: (token: string, offset: number) => void) {
  let offset = start;
  for (let match = matchAt(pattern, text, offset); match; match = matchAt(pattern, text, offset)) {
    visit?.(match[0], offset);
    offset += match[0].length;
  }
  return offset;
}

/** Reads the declarations inside a DOCTYPE, which the parser would only skip. It opens nothing. */
export function readDoctype(source: XmlSource): Doctype {
  const { text } = source;
  const entities = new Map<string, Entity>();
  const head = matchAt(HEAD, text, scan(BEFORE_DOCTYPE, text, 0));
  const hasDtd = /\s(SYSTEM|PUBLIC)\s/.test(head?.[0] ?? '');
  if (!head?.[1]) return { body: text, entities, hasDtd };

  const start = head.index + head[0].length;
  const end = scan(DECLARATION, text, start, (declaration, offset) => {
    if (!declaration.startsWith('<!ENTITY')) return;
    const [, percent, written, inDouble, inSingle] = ENTITY.exec(declaration) ?? [];
    if (!written) throw source.refusal(offset, 'Malformed entity declaration');
    const name = percent ? `%${written}` : written;
    // XML resolves these once here, and once more where the entity is used.
    const value = (inDouble ?? inSingle)?.replace(CHARACTER_REFERENCE, (_, code) =>
      String.fromCodePoint(Number(`0${code}`)),
    );
    if (!entities.has(name)) entities.set(name, { text: value, offset, line: source.lineAt(offset) });
  });
  if (text[end] !== ']') throw source.refusal(end, 'Malformed declaration in the DOCTYPE');
  return { body: text.slice(0, start) + ' '.repeat(end - start) + text.slice(end), entities, hasDtd };
}
