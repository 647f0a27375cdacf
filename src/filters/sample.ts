import { ERROR_RANK, rankOf } from '../core/logger/levels.js';
import type { Processor } from '../core/logger/types.js';
import { checkOptions } from '../core/support/check-options.js';
import { isEdge } from '../core/support/host.js';
import { formatValue } from '../core/values/format-value.js';

/** What `sample` takes. */
export interface SampleOptions {
  /** The share of visits that are kept, from 0 to 1. */
  rate: number;
}

/** 2³² divided by the golden ratio: multiplying by it spreads even consecutive ids evenly. */
const SPREAD = 0x9e3779b1;

/** A number in [0, 1) that depends on `text` alone. */
function fractionOf(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ text.charCodeAt(index), SPREAD);
  }
  return (hash >>> 0) / 2 ** 32;
}

/**
 * Keeps all of a visit's records or none, but always those at `error` and `fatal`. The choice follows from the
 * `visit` in a record's fields or context, so after `pageContext()` it lasts through reloads. Records without
 * one share a single random choice.
 */
export function sample(options: SampleOptions): Processor {
  checkOptions(options, { rate: (rate: number) => Number.isFinite(rate) && rate >= 0 && rate <= 1 }, 'rate');
  const { rate } = options;
  // At workerd's module scope every isolate might draw the same, and Next.js refuses a draw in a prerender.
  let ownDraw = isEdge() ? undefined : Math.random();

  return (record) => {
    const visit = record.fields?.visit ?? record.context?.visit;
    ownDraw ??= Math.random();
    const draw = visit === undefined ? ownDraw : fractionOf(formatValue(visit));
    return draw < rate || rankOf(record.level) <= ERROR_RANK ? record : undefined;
  };
}
