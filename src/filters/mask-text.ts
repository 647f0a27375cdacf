export const MASK = '[Redacted]';

// Every pattern here is linear: where one can scan far, it either matches or cannot start again on the way.

/** A bearer token, a JWT or a URL's credentials, even when cut short. The group is the lead-in, which stays. */
const CREDENTIAL = /(bearer +)[\w.~+/=-]+|(\b|_|%3D)eyJ[\w.-]+|(:\/\/)[^\s/]+(?=[@…])/gi;

/** A word and, if it labels a value, the `=` or `:` after it. A port or a line number is not a value. */
const WORD = /((?:api )?[\p{L}\d_-]+)([\\"'\]]* *(?:=|:(?!\d)|":) *)?/giu;

/** A value in a query string. */
const BARE_VALUE = /^(?!["'{>])[^\s&]*/;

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

/** Masks what follows a secret key in text: `?token=…`, JSON, a header, or an object printed into a message. */
export function maskLabelled(text: string, isSecret: (key: string) => boolean): string {
  // Most strings, and nearly all keys, have no label at all.
  if (!/[:=]/.test(text)) return text;
  let masked = '';
  let end = 0;
  for (const { 0: label, 1: key, 2: separator, index } of text.matchAll(WORD)) {
    if (separator && index >= end && isSecret(key as string)) {
      const start = index + label.length;
      const rest = text.slice(start);
      const [value] = ((label.endsWith('=') && BARE_VALUE.exec(rest)) || FREE_VALUE.exec(rest)) as [string];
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
