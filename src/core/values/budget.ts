export const MAX_ITEMS = 100;
export const MAX_STRING = 8192;
/** Lets short texts, such as an error's name, through when the record is already full. */
const MIN_STRING = 64;

/**
 * What is left of a record. All of its values draw on one budget, which bounds the work too.
 *
 * @internal
 */
export interface Budget {
  /** Bytes of JSON. */
  room: number;
  /** Characters that may still pass as one byte each. Most records fit in these, and are spared a scan. */
  unscanned: number;
  /** The objects that are being copied, outermost first. */
  parents: unknown[];
  /** What is copied as an error, whatever its class. */
  thrown?: unknown;
}

/** The default leaves a margin below 64 KiB for what is unscanned and for the rest of the record. */
export const newBudget = (room = 56_000): Budget => ({ room, unscanned: 2000, parents: [] });

export const leftOut = (count: number): string => `…(${count > 0 ? count : 'some'} more)`;

/** Strict backends refuse half a surrogate pair. The pattern is for older engines, and far slower. */
export const wellFormed = (text: string): string =>
  (text as { toWellFormed?(): string }).toWellFormed?.() ?? text.replace(/[\p{Cs}]/gu, '\ufffd');

/** The most bytes that a UTF-16 unit takes in JSON: escaped, encoded, behind a backslash, or plain. */
function jsonBytes(code: number): number {
  if (code < 0x20) return 6;
  if (code > 0x7f) return 3;
  return code === 0x22 || code === 0x5c ? 2 : 1;
}

/** As much of `text` as the limit and the budget allow, with a marker for the rest. */
export function clip(text: string, budget: Budget, limit = MAX_STRING): string {
  if (text.length <= budget.unscanned) {
    budget.unscanned -= text.length;
    budget.room -= text.length;
    return wellFormed(text);
  }
  let end = 0;
  while (end < text.length && end < limit && (budget.room > 0 || end < MIN_STRING))
    budget.room -= jsonBytes(text.charCodeAt(end++));
  // The cut may have split a pair.
  return wellFormed(
    end < text.length ? text.slice(0, end).replace(/[\p{Cs}]$/u, '') + leftOut(text.length - end) : text,
  );
}
