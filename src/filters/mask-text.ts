export const MASK = '[Redacted]';

// Every pattern here is linear: where one can scan far, it either matches or cannot start again on the way.

/** A bearer token, a JWT or a URL's credentials, even when cut short. The group is the lead-in, which stays. */
const CREDENTIAL = /(bearer(?: +|%20))[\w.~+/=-]+|(\b|_|%3D)eyJ[\w.-]+|(:\/\/)[^\s/]+(?=[@…])/gi;

/** Words and, if they label a value, the `=` or `:` after them. A port or a line number is not a value. */
const PHRASE = /([\p{L}\d_.# -]+)((?:\[\d*)?[\\"'\]]* *(?:=|%3D|:(?!\d+[:/])) *)?/giu;

/** A value in a query string, or in a list of headers. */
const BARE_VALUE = /^(?!["'{>])(basic )?[^\s&]*/i;

/**
 * Any other value may hold spaces, so it runs up to the next label or to the closing brackets. If it is an
 * object, whose own labels come next, it takes all the rest. A stack's frames are spared.
 */
const FREE_VALUE = /^[^{]*?(?=[,\n] ?"?[\w-]+"?:|\n +at |[\]}]{0,8}$)|^.*?(?=\n +at |$)/s;

/** The place before the marker of a string that was cut short. */
const CUT = /(?=…\(\d+ more\))/;

/** How much of the text before a cut is taken for the start of a secret. */
const CUT_MARGIN = 256;

export const maskCredentials = (text: string): string => text.replace(CREDENTIAL, `$1$2$3${MASK}`);

/**
 * Whether a phrase ends in a secret key. Of a sentence only the last word counts, or two that make a key
 * together: "API key: …" is followed by a secret, and "Token expired: …" is not.
 */
function endsInSecret(phrase: string, isSecret: (key: string) => boolean): boolean {
  const [last = '', previous = ''] = phrase.trim().split(' ').reverse();
  const isPair = /^key$/i.test(last) || !isSecret(previous);
  return [last, isPair ? previous + last : '', ...last.split(/[.#]/)].some(isSecret);
}

/** Masks what follows a secret key in text: `?token=…`, JSON, a header, or an object printed into a message. */
export function maskLabelled(text: string, isSecret: (key: string) => boolean): string {
  // Most strings, and nearly all keys, have no label at all.
  if (!/[:=%]/.test(text)) return text;
  let masked = '';
  let end = 0;
  for (const { 0: label, 1: phrase = '', 2: separator, index } of text.matchAll(PHRASE)) {
    const start = index + label.length;
    if (!separator || start <= end) continue;
    // In JSON or a printed object, the whole phrase is the key.
    const isMember = /^[{,]|.["']/.test(text[index - 1] + separator);
    if ((isMember && isSecret(phrase)) || endsInSecret(phrase, isSecret)) {
      const rest = text.slice(start);
      const [value] = ((/[=D]$/i.test(label) && BARE_VALUE.exec(rest)) || FREE_VALUE.exec(rest)) as [string];
      masked += text.slice(end, start) + MASK;
      end = start + value.length;
    }
  }
  return masked + text.slice(end);
}

/** Masks the matches of a user's pattern. It would not know half a secret, so the text before a cut goes too. */
export function maskPatterns(text: string, patterns: readonly RegExp[]): string {
  for (const pattern of patterns) text = text.replace(pattern, MASK);
  return text.split(CUT).reduce((before, after) => before.slice(0, -CUT_MARGIN) + MASK + after);
}
