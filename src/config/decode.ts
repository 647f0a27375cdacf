import { attempt } from '../core/support/attempt.js';
import { looksGarbled } from './looks-garbled.js';

/** A file's text, or its bytes. */
export type Source = string | Uint8Array | ArrayBuffer;

/** A file as text. */
export interface Decoded {
  text: string;
  /** The path, if it came from a file. */
  file?: string;
  /** Says so if a piece of the text looks as if it was read in the wrong encoding. */
  encodingProblem(piece: string): string | undefined;
}

const LINE_FEED = 10;
const ASK_FOR_ENCODING =
  'save the file as UTF-8, or set the option "encoding", such as gbk, shift_jis or cp1251';

/** Java's names for encodings, where the web has others. */
const JAVA_NAMES: Record<string, string> = { 932: 'shift_jis', 936: 'gbk', 949: 'euc-kr', 950: 'big5' };

export function decoderFor(encoding: string): TextDecoder | undefined {
  const label = JAVA_NAMES[/^(?:cp|ms|windows-)(\d+)$/i.exec(encoding)?.[1] ?? ''] ?? encoding;
  return attempt(() => new TextDecoder(label)) ?? attempt(() => new TextDecoder(label.replaceAll('_', '-')));
}

/** The encoding that an XML declaration names. */
const declaredEncoding = (text: string): string | undefined =>
  /^<\?xml\s[^>]*?\bencoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1];

/** A byte-order mark tells the encoding. So does a zero byte at the start, where a file has ASCII. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
}

const asUtf8 = (bytes: Uint8Array) => attempt(() => new TextDecoder('utf-8', { fatal: true }).decode(bytes));
const asLatin1 = (bytes: Uint8Array) => new TextDecoder('latin1').decode(bytes).replace(/^\xef\xbb\xbf/, '');

const isBeyondAscii = (text: string) => /[\u0080-\uffff]/.test(text);

/** `doubt` is the problem of each piece that `isSuspect` finds. */
const decoded = (text: string, isSuspect = (_: string) => false, doubt?: string): Decoded => ({
  text,
  encodingProblem(piece) {
    if (isSuspect(piece)) return doubt;
    return piece.includes('\ufffd')
      ? `it has bytes that are not valid in its encoding; ${ASK_FOR_ENCODING}`
      : undefined;
  },
});

/** Line by line, so that one comment from another editor does not garble the rest. */
function guess(bytes: Uint8Array): Decoded {
  let text = '';
  for (let start = 0; start < bytes.length; ) {
    const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    text += asUtf8(line) ?? asLatin1(line);
    start = end;
  }
  return decoded(text, looksGarbled, `it is not UTF-8, and looks garbled as Latin-1; ${ASK_FOR_ENCODING}`);
}

/**
 * Reads a file as people save it. Its encoding is that of a byte-order mark, or `encoding`, or that of an XML
 * declaration, or UTF-8 or, where it is none of these, Latin-1 as in Java.
 */
export function decodeFile(source: Source, encoding?: string): Decoded {
  if (typeof source === 'string') return decoded(source.replace(/^\ufeff/, ''));
  const bytes = new Uint8Array(source);
  const marked = markedEncoding(bytes);
  const given = marked === 'utf-8' ? undefined : decoderFor(marked ?? encoding ?? '');
  if (given) return decoded(given.decode(bytes));

  const utf8 = asUtf8(bytes);
  const name = marked ? undefined : declaredEncoding(asLatin1(bytes.subarray(0, 200)));
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  if (!name || /^utf/i.test(name)) return utf8 === undefined ? guess(bytes) : decoded(utf8);
  const text = decoderFor(name)?.decode(bytes);
  if (text === undefined) {
    return decoded(
      utf8 ?? asLatin1(bytes),
      isBeyondAscii,
      `the encoding ${name} is unknown; ${ASK_FOR_ENCODING}`,
    );
  }
  if (utf8 === undefined) return decoded(text);
  return decoded(
    text,
    isBeyondAscii,
    `the file looks like UTF-8, but declares ${name}; correct that, or set the option "encoding"`,
  );
}

export const decode = (source: Source): string => decodeFile(source).text;
