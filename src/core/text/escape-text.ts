/** Control characters, Unicode's line separators, and the marks that reorder a line on screen. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: finding them is the point.
const UNSAFE = /[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escapeCharacter = (character: string): string =>
  character < ' '
    ? JSON.stringify(character).slice(1, -1)
    : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Makes text unable to start a new line or to drive a terminal. */
export const escapeText = (text: string): string => text.replace(UNSAFE, escapeCharacter);
