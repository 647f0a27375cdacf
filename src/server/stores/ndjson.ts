const NEWLINE = 0x0a;
/** The most bytes that one UTF-16 code unit takes in UTF-8. */
const MAX_UNIT_BYTES = 3;

/**
 * A line of JSON for each item, in pieces of whole lines. Pieces are views of `scratch`, so each holds only
 * until the next is asked for. Encoding line by line is over twice as fast as joining the lines first.
 */
export function* toNdjson<Item>(
  items: readonly Item[],
  toValue: (item: Item) => unknown,
  scratch: Buffer<ArrayBuffer>,
): Generator<Buffer<ArrayBuffer>> {
  let length = 0;
  for (const item of items) {
    const json = JSON.stringify(toValue(item));
    const mostBytes = json.length * MAX_UNIT_BYTES + 1;
    if (length && length + mostBytes > scratch.length) {
      yield scratch.subarray(0, length);
      length = 0;
    }
    if (mostBytes > scratch.length) {
      yield Buffer.from(`${json}\n`);
    } else {
      length += scratch.write(json, length);
      scratch[length++] = NEWLINE;
    }
  }
  if (length) yield scratch.subarray(0, length);
}

/** The offset after each line break. */
export function lineEnds(bytes: Buffer): number[] {
  const ends: number[] = [];
  for (let end = bytes.indexOf(NEWLINE) + 1; end > 0; end = bytes.indexOf(NEWLINE, end) + 1) ends.push(end);
  return ends;
}
