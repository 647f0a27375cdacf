/** A byte-order mark tells UTF-16. So does a zero byte at the start, where a file has ASCII. */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
}

const LINE_FEED = 10;

function decodeLine(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes).replace(/^ï»¿/, '');
  }
}

/** Reads a file as people save it: UTF-16, UTF-8 or, where it is neither, Latin-1 as Java does. */
export function decode(source: string | Uint8Array | ArrayBuffer): string {
  if (typeof source === 'string') return source.replace(/^\ufeff/, '');
  const bytes = new Uint8Array(source);
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  // Line by line, so that one comment from another editor does not garble the rest.
  let text = '';
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    text += decodeLine(bytes.subarray(start, end));
    start = end;
  }
  return text;
}
