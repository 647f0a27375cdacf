/** A number of letters or `*` for all, then the mark that shows a cut. */
const SEGMENT_RULE = /^([\d*]?)(.?)/s;

function shortenSegments(rules: string): (name: string) => string {
  const shorteners = rules
    .replace(/\.$/, '')
    .split('.')
    .map((rule) => {
      const [, letters, mark] = SEGMENT_RULE.exec(rule) ?? [];
      const length = letters === '*' ? Infinity : Number(letters);
      return (segment: string) => (segment.length > length ? segment.slice(0, length) + mark : segment);
    });
  const shorten = (segment: string, index: number, { length }: string[]) =>
    index === length - 1 ? segment : shorteners[Math.min(index, shorteners.length - 1)]?.(segment);
  return (name) => name.split('.').map(shorten).join('.');
}

/**
 * Compiles the argument of `%c` or `%C`, or gives `undefined` if it is wrong. For `org.test.Test`, `2` keeps the
 * last two segments, `-1` drops the first, and `1.` gives `o.t.Test`.
 */
export function abbreviator(rules: string): ((name: string) => string) | undefined {
  if (!/^-?\d+$/.test(rules)) return /[\d.*~]/.test(rules) ? shortenSegments(rules) : undefined;
  const count = Number(rules);
  // As in Log4j, a name with too few segments stays whole.
  return count ? (name) => name.split('.').slice(-count).join('.') || name : undefined;
}
