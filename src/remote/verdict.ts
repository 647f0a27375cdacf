import { isAccepted } from '../protocol/answer.js';
import type { Format } from '../protocol/format.js';

/** What becomes of a batch. */
export const enum Verdict {
  Delivered,
  Dropped,
  /** It goes again after a back-off. */
  Retry,
  /** It goes again at once, in smaller parts. */
  Shrink,
}

/** What a status means. A single record is not divisible. */
export function judge(status: number, isDivisible: boolean, format: Format): Verdict {
  if (isAccepted(status)) return Verdict.Delivered;
  if (status === 413) return isDivisible ? Verdict.Shrink : Verdict.Dropped;
  return status > 399 && format.isFinal(status) ? Verdict.Dropped : Verdict.Retry;
}
