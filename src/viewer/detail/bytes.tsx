import { hexDump } from '../../core/text/hex-dump.js';

const ROW_BYTES = 8;

/** A hex dump: offsets, bytes, and those of them that are ASCII. */
export function Bytes({ text }: { text: string }) {
  const { rows, leftOut } = hexDump(text, ROW_BYTES);
  return (
    <div class="bytes">
      {rows.map(({ offset, hex, ascii }) => (
        <div key={offset}>
          <span>{offset}</span>
          {`  ${hex} `}
          <span>{ascii}</span>
        </div>
      ))}
      {leftOut && <span>{leftOut}</span>}
    </div>
  );
}
