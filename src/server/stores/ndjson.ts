const NEWLINE = 0x0a;

/** A line of JSON for each item, in pieces of whole lines. A piece ends once it has `pieceLength` characters. */
export function* toNdjson<Item>(
  items: readonly Item[],
  toValue: (item: Item) => unknown,
  pieceLength: number,
): Generator<Buffer<ArrayBuffer>> {
  let text = '';
  for (const item of items) {
    text += `${JSON.stringify(toValue(item))}\n`;
    if (text.length >= pieceLength) {
      yield Buffer.from(text);
      text = '';
    }
  }
  if (text) yield Buffer.from(text);
}

/** The offset after each line break. */
export function lineEnds(bytes: Buffer): number[] {
  const ends: number[] = [];
  for (let end = bytes.indexOf(NEWLINE) + 1; end > 0; end = bytes.indexOf(NEWLINE, end) + 1) ends.push(end);
  return ends;
}
