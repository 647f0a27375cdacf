import { parseXml, type XmlElement, type XmlError } from '@rgrove/parse-xml';
import { isXml } from '../other-formats.js';
import type { Warnings } from '../settings/warnings.js';
import { type Entity, readDoctype } from './doctype.js';
import { findTooDeep, MAX_CHARACTERS, MAX_DEPTH, MAX_ENTITY_CHARACTERS } from './limits.js';
import type { XmlSource } from './xml-source.js';

/** An element with its entities expanded. Log4j reads no text between tags, so none is kept. */
export interface Element {
  name: string;
  attributes: Map<string, string>;
  children: Element[];
  /** For one that comes from an entity, the line of that entity's declaration. */
  line: number;
}

/** Where in the document a piece of XML lies. */
interface Nesting {
  depth: number;
  /** The entities that are being expanded, innermost first. */
  entities: Entity[];
}

/** The parser leaves the name of an entity between two of these, which no XML can hold. */
const MARK = '\0';

function checkStart(source: XmlSource): void {
  const { text } = source;
  if (text.length > MAX_CHARACTERS) {
    throw source.refusal(MAX_CHARACTERS, `The file is longer than the limit of ${MAX_CHARACTERS} characters`);
  }
  if (!isXml(text)) throw source.refusal(0, 'This is not XML; fromProperties reads properties files');
}

/**
 * Parses a file into its root element, and expands the entities that it declares.
 *
 * @throws SyntaxError naming the line and column, if it is malformed or beyond a limit.
 */
export function parseDocument(source: XmlSource, warnings: Warnings): Element {
  checkStart(source);
  const { body, entities, hasDtd } = readDoctype(source);
  const warn = (name: string, line: number, problem: string) =>
    warnings.add({ key: `entity "${name}"`, line, file: source.file }, problem);
  for (const [name, { text, line }] of entities) {
    if (text === undefined) warn(name, line, 'an external entity is never opened; put its text in this file');
    else if (name.startsWith('%')) warn(name, line, 'parameter entities are not supported');
  }
  let entityCharacters = 0;

  function markEntity(reference: string): string | undefined {
    const name = reference.slice(1, -1);
    return hasDtd || entities.has(name) ? MARK + name + MARK : undefined;
  }

  function parse(xml: string, nesting: Nesting): Element {
    const refusal = (offset: number, problem: string) =>
      source.refusal(nesting.entities[0]?.offset ?? offset, problem);
    const tooDeep = findTooDeep(xml, nesting.depth);
    if (tooDeep !== undefined)
      throw refusal(tooDeep, `Nesting is deeper than the limit of ${MAX_DEPTH} levels`);
    let root: XmlElement;
    try {
      root = parseXml(xml, { includeOffsets: true, resolveUndefinedEntity: markEntity }).root as XmlElement;
    } catch (error) {
      const { pos, message } = error as XmlError;
      // The parser counts code points, and ends its message with an excerpt that may hold a secret.
      throw refusal([...xml].slice(0, pos).join('').length, message.replace(/ \(line \d+, column .*/s, ''));
    }
    return toElement(root, nesting);
  }

  /** Parses an entity's text inside the element that `enclose` makes, which proves it well-formed on its own. */
  function expand(name: string, line: number, nesting: Nesting, enclose: (text: string) => string) {
    const entity = entities.get(name);
    if (!entity) warn(name, line, 'is not declared in this file, so it is left empty');
    if (entity?.text === undefined) return undefined;
    if (nesting.entities.includes(entity))
      throw source.refusal(entity.offset, `Entity "${name}" refers to itself`);
    entityCharacters += `&${name};`.length + entity.text.length;
    if (entityCharacters > MAX_ENTITY_CHARACTERS) {
      throw source.refusal(
        entity.offset,
        `Entities expand beyond the limit of ${MAX_ENTITY_CHARACTERS} characters`,
      );
    }
    return parse(enclose(entity.text), { depth: nesting.depth, entities: [entity, ...nesting.entities] });
  }

  function toElement(node: XmlElement, outer: Nesting): Element {
    const line = outer.entities[0]?.line ?? source.lineAt(node.start);
    const nesting = { ...outer, depth: outer.depth + 1 };
    const asText = (name: string) =>
      expand(
        name,
        line,
        nesting,
        (text) => `<entity text="${text.replaceAll('"', '&quot;')}"/>`,
      )?.attributes.get('text');
    const asElements = (name: string) =>
      expand(name, line, nesting, (text) => `<entity>${text}</entity>`)?.children;

    const attributes = Object.entries(node.attributes).map(([name, value]): [string, string] => [
      name,
      value
        .split(MARK)
        .map((piece, index) => (index % 2 ? asText(piece) : piece))
        .join(''),
    ]);
    const children = node.children.flatMap((child) => {
      if ('attributes' in child) return toElement(child, nesting);
      const pieces = 'text' in child ? child.text.split(MARK) : [];
      return pieces.flatMap((piece, index) => (index % 2 && asElements(piece)) || []);
    });
    return { name: node.name, attributes: new Map(attributes), children, line };
  }

  return parse(body, { depth: 0, entities: [] });
}
