/** How the snapshot writes bytes: `0x[06, 9A]`, perhaps ending in a count of those left out. */
export const BYTES_PATTERN = /0x\[[0-9A-F]{2}(?:, [0-9A-F]{2})*(?:, …\(\d+ more\))?\]/;

/** Whether a value is the text that the snapshot makes of bytes. */
export const isBytes = (value: unknown): value is `0x[${string}]` =>
  typeof value === 'string' && BYTES_PATTERN.exec(value)?.[0] === value;

/** The columns of a hex dump. `hex` is padded to the width of a full row. */
export interface DumpRow {
  offset: string;
  hex: string;
  ascii: string;
}

function toCharacter(pair: string): string {
  const code = Number.parseInt(pair, 16);
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
}

/** The rows of a text for which `isBytes` holds, and its marker for the bytes that were left out. */
export function hexDump(text: string, rowBytes: number): { rows: DumpRow[]; leftOut?: string } {
  const pairs = text.slice(3, -1).split(', ');
  const leftOut = text.endsWith(')]') ? pairs.pop() : undefined;
  const rows: DumpRow[] = [];
  for (let offset = 0; offset < pairs.length; offset += rowBytes) {
    const row = pairs.slice(offset, offset + rowBytes);
    rows.push({
      offset: offset.toString(16).padStart(4, '0'),
      hex: row.join(' ').padEnd(rowBytes * 3),
      ascii: row.map(toCharacter).join(''),
    });
  }
  return { rows, leftOut };
}
