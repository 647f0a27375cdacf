import { checkOptions } from '../core/check-options.js';
import type { Format } from '../protocol/format.js';
import type { WireChunk } from '../protocol/wire.js';
import { countRejected, exportRequest } from './export-request.js';
import type { Exportable } from './log-record.js';

const RETRYABLE = [429, 502, 503, 504];

function flatten({ stream, seq, context, dropped = {}, records }: WireChunk): Exportable[] {
  const flat: Exportable[] = records.map((record, index) => ({
    ...record,
    context,
    id: `${stream}:${seq + index}`,
  }));
  const count = Object.values(dropped).reduce((sum, part) => sum + part, 0);
  if (count) {
    // The same warning that a receiver makes of a drop report.
    flat.push({
      id: `${stream}:${seq}:dropped`,
      time: Date.now(),
      level: 'warn',
      kind: 'message',
      logger: 'stowlog',
      thread: 'main',
      message: `Dropped ${count} ${count === 1 ? 'record' : 'records'}`,
      fields: { dropped },
      context,
    });
  }
  return flat;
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
