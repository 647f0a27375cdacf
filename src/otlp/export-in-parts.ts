import { byteLength } from '../core/support/byte-length.js';
import { type Answer, isAccepted } from '../protocol/answer.js';
import { countRejected, exportRequest } from './export-request.js';
import type { Exportable } from './log-record.js';

/** Below the 1 MiB that proxies allow. A Collector refuses a larger body with 400, as if it were bad data. */
const MAX_BODY_BYTES = 1_000_000;
/** After this many refusals in a row the fault is not one record's, and parts are no longer halved. */
const MAX_REFUSALS = 64;

/** The records or their size are at fault, so the same request would fail again. */
export const isBadData = (status: number): boolean => [400, 413, 422].includes(status);

export interface Outcome {
  /** The answer that broke the export off. Without one, every record was accepted or is counted in `rejected`. */
  failure?: Answer;
  /** The last answer that refused records. */
  refusal?: Answer;
  rejected: number;
}

/**
 * Posts records in bodies of a bounded size. A part that is refused as bad data is halved until the records at
 * fault are alone, so that they cannot sink the rest.
 *
 * @param isFinal Whether a part that got this status is given up.
 */
export async function exportInParts(
  records: Exportable[],
  post: (body: string) => Promise<Answer>,
  isFinal: (status: number) => boolean,
): Promise<Outcome> {
  const outcome: Outcome = { rejected: 0 };
  const parts = [records];
  let refusals = 0;

  for (let part = parts.shift(); part; part = parts.shift()) {
    const half = part.length >> 1;
    const halves = [part.slice(0, half), part.slice(half)];
    const body = exportRequest(part);
    if (half && byteLength(body) > MAX_BODY_BYTES) {
      parts.unshift(...halves);
      continue;
    }

    const answer = await post(body);
    const { status, text = '' } = answer;
    if (!isAccepted(status) && !isFinal(status)) return { ...outcome, failure: answer };
    refusals = isAccepted(status) ? 0 : refusals + 1;
    if (half && isBadData(status) && refusals < MAX_REFUSALS) {
      parts.unshift(...halves);
      continue;
    }
    const rejected = refusals ? part.length : Math.min(countRejected(text), part.length);
    if (rejected) outcome.refusal = answer;
    outcome.rejected += rejected;
  }
  return outcome;
}
