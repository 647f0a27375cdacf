import { LEVELS } from '../core/logger/levels.js';
import { isObject, isString } from '../core/support/check-options.js';
import type { WireRecord } from '../protocol/wire.js';

const KINDS: readonly unknown[] = ['message', 'object', 'exception', 'entry', 'exit'];

export function isWireRecord(record: unknown): record is WireRecord {
  if (!isObject(record)) return false;
  const { instance, error, fields } = record;
  return (
    Number.isFinite(record.time) &&
    (LEVELS as readonly unknown[]).indexOf(record.level) > 0 &&
    KINDS.includes(record.kind) &&
    isString(record.logger) &&
    isString(record.thread) &&
    isString(record.message) &&
    (instance === undefined || isString(instance)) &&
    (fields === undefined || isObject(fields)) &&
    (error === undefined || (isObject(error) && isString(error.name) && isString(error.message)))
  );
}
