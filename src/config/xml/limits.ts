export const MAX_CHARACTERS = 1_000_000;
/** Of elements and entities within each other. */
export const MAX_DEPTH = 100;
/** Of all uses of entities together. */
export const MAX_ENTITY_CHARACTERS = 100_000;

/** What holds no elements, or a tag with its slashes. */
const MARKUP =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:]]>|$)|<\?.*?(?:\?>|$)|<(?!!)(\/?)(?:[^<>"']|"[^<"]*"|'[^<']*')*?(\/?)>/gs;

/** The offset of the first element that lies too deep. It is looked for first, because the parser recurses. */
export function findTooDeep(xml: string, startDepth: number): number | undefined {
  let depth = startDepth;
  for (const { 1: closes, 2: isEmpty, index } of xml.matchAll(MARKUP)) {
    if (closes === undefined) continue;
    if (!closes && depth >= MAX_DEPTH) return index;
    if (!isEmpty) depth += closes ? -1 : 1;
  }
}
