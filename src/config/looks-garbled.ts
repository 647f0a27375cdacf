/** What bytes above 127 become in Latin-1, which the web reads as Windows-1252. */
const HIGH_RUN = /([A-Za-z]?)([\x80-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]+)(?=([A-Za-z]?))/g;
/** No Western text has these, and many characters of Shift-JIS start with them. */
const NEVER_WESTERN = /[\x80-\x9f‚ƒˆ‰‹]/;
const ACCENTED_PAIR = /^[À-ÖØ-öø-ÿ]{2}$/;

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
