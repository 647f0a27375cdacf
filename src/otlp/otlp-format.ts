import { checkOptions } from '../core/support/check-options.js';
import { dropWarning } from '../protocol/drop-warning.js';
import type { Format } from '../protocol/format.js';
import type { WireChunk } from '../protocol/wire.js';
import { countRejected, exportRequest } from './export-request.js';
import type { Exportable } from './log-record.js';

const RETRYABLE = [429, 502, 503, 504];

function flatten(chunk: WireChunk): Exportable[] {
  const { stream, seq, context, records } = chunk;
  const flat = records.map((record, index) => ({ ...record, context, id: `${stream}:${seq + index}` }));
  const warning = dropWarning(chunk.dropped, Date.now());
  return warning ? [...flat, { ...warning, context, id: `${stream}:${seq}:dropped` }] : flat;
}

/**
 * Makes `remoteAppender` speak OTLP/HTTP JSON, to a URL that usually ends in `/v1/logs`. As OTLP requires,
 * the only error statuses that are retried are 429, 502, 503 and 504. Refused records count as dropped.
 */
export function otlpFormat(options: Record<string, never> = {}): Format {
  checkOptions(options, {});
  return {
    encode: (chunks) => exportRequest(chunks.flatMap((chunk) => flatten(JSON.parse(chunk)))),
    isFinal: (status) => !RETRYABLE.includes(status),
    countRejected,
  };
}
