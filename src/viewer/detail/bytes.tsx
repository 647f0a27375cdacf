import type { Json } from '../../core/logger/types.js';

const ROW_BYTES = 8;

/** How the logger writes bytes: `0x[06, 9A]`, perhaps ending in a count of those left out. */
const BYTES = /^0x\[[0-9A-F]{2}(, [0-9A-F]{2})*(, …\(\d+ more\))?\]$/;

/** Whether a value is the text that the logger makes of bytes. */
export const isBytes = (value: Json): value is `0x[${string}]` =>
  typeof value === 'string' && BYTES.test(value);

function toCharacter(pair: string): string {
  const code = Number.parseInt(pair, 16);
  return code >= 0x20 && code < 0x7f ? String.fromCharCode(code) : '·';
}

/** A hex dump: offsets, bytes, and those of them that are ASCII. */
export function Bytes({ text }: { text: string }) {
  const pairs = text.slice(3, -1).split(', ');
  const leftOut = pairs.at(-1)?.startsWith('…') && pairs.pop();
  const rows = [];
  for (let offset = 0; offset < pairs.length; offset += ROW_BYTES) {
    const row = pairs.slice(offset, offset + ROW_BYTES);
    rows.push(
      <div key={offset}>
        <span>{offset.toString(16).padStart(4, '0')}</span>
        {`  ${row.join(' ').padEnd(ROW_BYTES * 3)} `}
        <span>{row.map(toCharacter).join('')}</span>
      </div>,
    );
  }
  return (
    <div class="bytes">
      {rows}
      {leftOut && <span>{leftOut}</span>}
    </div>
  );
}
