/** A byte-order mark tells UTF-16. So does a zero byte at the start, where a file has ASCII. */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
}

/** Reads a file as people save it: UTF-16, UTF-8 or, when it is neither, Latin-1 as Java does. */
export function decode(source: string | Uint8Array | ArrayBuffer): string {
  if (typeof source === 'string') return source.replace(/^\ufeff/, '');
  const bytes = new Uint8Array(source);
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(order).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // A second editor may have added Latin-1 text behind UTF-8's mark.
    return new TextDecoder('latin1').decode(bytes).replace(/^ï»¿/, '');
  }
}
