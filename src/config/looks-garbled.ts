// These patterns are in ASCII, because a page may serve the script in any encoding.

/** What bytes above 127 become in Latin-1, which the web reads as Windows-1252, with the letters around them. */
const HIGH_RUN = /([A-Za-z]?)([\x80-\xff\u0152-\u0192\u02c6\u02dc\u2013-\u2122]+)(?=([A-Za-z]?))/g;
/** Western text hardly has these, and many characters of Shift-JIS start with them. */
const NEVER_WESTERN = /[\x80-\x9f\u0192\u02c6\u201a\u2030\u2039]/;
const ACCENTED_PAIR = /^[\xc0-\xd6\xd8-\xf6\xf8-\xff]{2}$/;

/** In a Western word such as `größe`, two accented letters stand beside a plain one, and keep to its case. */
function isWestern([, before = '', run = '', after = '']: RegExpMatchArray): boolean {
  if (NEVER_WESTERN.test(run)) return false;
  if (run.length === 1) return true;
  const word = before + run + after;
  const isOneCase = word === word.toUpperCase() || word.slice(1) === word.slice(1).toLowerCase();
  return ACCENTED_PAIR.test(run) && word !== run && isOneCase;
}

/** Whether text that was read as Latin-1 is more likely GBK, Shift-JIS, CP1251 or the like. */
export const looksGarbled = (text: string): boolean => !Array.from(text.matchAll(HIGH_RUN)).every(isWestern);
