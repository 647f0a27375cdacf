import { wellFormed } from '../core/values/budget.js';

type IsSecret = (key: string) => boolean | undefined;

export const MASK = '[Redacted]';

// Every pattern here is linear: where one can scan far, it either matches or cannot start again on the way.

/**
 * A bearer token, Basic credentials that are not a mere word, a JWT or a URL's credentials, even when cut short.
 * The lead-in is in a group, and stays.
 */
const CREDENTIAL =
  /(([Bb]earer|BEARER|[Bb]asic(?! ([A-Z]+|.[a-z]*)\b))( +|%20))[\w.~+/=-]+|(\b|_|%3[Dd])eyJ[\w.-]+|(:\/\/)[^\s/]+(?=[@…])/g;

/**
 * Words and, if they label a value, the `=` or `:` after them, or the comma of a pair.
 * A port or a line number is not a value.
 */
const PHRASE =
  /([\p{L}\d_.# -]+)((?:\[\d*)?[\\"'\]]* *(?:(?:%5D)?(?:=|%3D)|:(?!\d+[:/])|,[\\"\s]*value[\\"]*:) *|[\\"']*,)?/giu;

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

/** `tokenCount: 3` and `max_tokens: 500` are not secrets. */
export const isCount = (key: string, value: unknown): boolean =>
  Number.isFinite(value) && /(tokens|[^c]count|length|limit|used)$/i.test(key);

/**
 * Whether a phrase ends in a secret key. Of a sentence only the last word counts, or two that make a key
 * together: "API key: …" is followed by a secret, and "Token expired: …" is not.
 */
function endsInSecret(phrase: string, isSecret: IsSecret): ReturnType<IsSecret> {
  const [last, previous = ''] = phrase.trim().split(' ').reverse() as [string, string?];
  return (
    [last, ...last.split(/[.#]/)].some(isSecret) ||
    (isSecret(previous + last) && (/^key$/i.test(last) || !isSecret(previous)))
  );
}

/** Masks credentials, and what follows a secret key: `?token=…`, JSON, a header, or a value printed into a message. */
export function maskText(text: string, isSecret: IsSecret): string {
  text = text.replace(CREDENTIAL, `$1$5$6${MASK}`);
  // Most strings, and nearly all keys, have no label at all.
  if (!/[:=%,]/.test(text)) return text;
  let masked = '';
  let end = 0;
  for (const match of text.matchAll(PHRASE)) {
    const [label, phrase, separator] = match as string[] as [string, string, string?];
    const start = match.index + label.length;
    // A comma alone follows a key only at the start of a list.
    /** @inline */
    const isLoneComma = /^[^[]*,$/.test(
      text[match.index - 2] + (text[match.index - 1] + (separator as string)),
    );
    if (!separator || start <= end || isLoneComma) continue;
    // In JSON or a printed object, the whole phrase is the key. Elsewhere "auth: …" is a topic.
    const isMember = /^[{,]|.["']/.test(text[match.index - 1] + separator);
    if ((isMember && isSecret(phrase)) || (!/auth:/i.test(label) && endsInSecret(phrase, isSecret))) {
      /** @inline */
      const rest = text.slice(start);
      const [value] = ((/[=D]$/i.test(label) && BARE_VALUE.exec(rest)) || FREE_VALUE.exec(rest)) as [string];
      masked += text.slice(end, start) + (isCount(phrase, +value) ? value : MASK);
      end = start + value.length;
    }
  }
  return masked + text.slice(end);
}

/** Masks the matches of a user's pattern. It would not know half a secret, so the text before a cut goes too. */
export function maskPatterns(text: string, patterns: readonly RegExp[]): string {
  for (const pattern of patterns)
    text = text.replace(RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`), MASK);
  return wellFormed(text.split(CUT).reduce((before, after) => before.slice(0, -CUT_MARGIN) + MASK + after));
}
