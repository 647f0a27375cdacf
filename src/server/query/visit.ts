import type { ReceivedRecord } from '../../protocol/received-record.js';

/** The part of a record's id that names the appender which sent it. */
export const streamOf = ({ id }: ReceivedRecord): string => id.replace(/:.*/s, '');

/** The visit that a record belongs to. */
export function visitOf(record: ReceivedRecord): string {
  const visit = record.fields?.visit ?? record.context?.visit;
  return typeof visit === 'string' || typeof visit === 'number' ? String(visit) : streamOf(record);
}
