// What filters see of a record. Every store derives it here, so that all of them give the same answers.
import { createHash } from 'node:crypto';
import { isObject } from '../../core/support/check-options.js';
import type { ReceivedRecord } from '../../protocol/received-record.js';

/** Fields with a longer dotted name cannot be filtered on. Otherwise one long key could be copied endlessly. */
export const MAX_FIELD_NAME = 200;
/** Each value repeats its whole name, so without this a megabyte of record could make a hundred of pairs. */
const MAX_MEMBERS = 2000;
const MAX_GROUPED_MESSAGE = 500;

function collectValues(value: unknown, values: string[]): string[] {
  if (typeof value === 'object' && value) {
    for (const member of Object.values(value)) collectValues(member, values);
  } else if (value !== undefined) {
    values.push(String(value));
  }
  return values;
}

/** The text that `q` searches, in lower case, a value to a line. */
export const searchTextOf = ({ message, logger, instance, value, error, fields, context }: ReceivedRecord) =>
  collectValues([message, logger, instance, value, error, fields, context], []).join('\n').toLowerCase();

/** One name and value as a single text. The length keeps `a=b` with `c` apart from `a` with `b=c`. */
export const fieldPair = (name: string, value: string): string => `${name.length}:${name}=${value}`;

/** Goes level by level, so that it is the deepest values that a huge object loses. */
function pairsIn(source: object): string[] {
  const pairs: string[] = [];
  const parents: [prefix: string, parent: object][] = [['', source]];
  let room = MAX_MEMBERS;
  for (const [prefix, parent] of parents) {
    for (const key of Object.keys(parent)) {
      if (!room--) return pairs;
      const name = prefix + key;
      const value = (parent as Record<string, unknown>)[key];
      if (name.length > MAX_FIELD_NAME) continue;
      if (typeof value === 'object' && value) parents.push([`${name}.`, value]);
      else if (value !== undefined) pairs.push(fieldPair(name, String(value)));
    }
  }
  return pairs;
}

/** Every `fieldPair` that selects the record. */
export const fieldPairsOf = ({ fields = {}, context = {}, ...own }: ReceivedRecord): string[] =>
  pairsIn(fields).concat(pairsIn(context), pairsIn(own));

/** Whether the record belongs to an error group. */
export const isFailure = ({ error, level }: ReceivedRecord): boolean =>
  !!error || level === 'error' || level === 'fatal';

/** Blanks what differs between occurrences of one fault: UUIDs, and any word with a digit in it. */
const template = (message: unknown): string =>
  typeof message === 'string'
    ? message
        .slice(0, MAX_GROUPED_MESSAGE)
        .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/gi, '#')
        .replace(/\w+/g, (word) => (/\d/.test(word) ? '#' : word))
    : '';

const signature = (error: unknown) =>
  isObject(error) ? [error.name, template(error.message)] : template(error);

const rootCause = (error: unknown): unknown =>
  isObject(error) && error.cause ? rootCause(error.cause) : error;

/** The id of a record's error group. Stacks play no part: they change with each browser and release. */
export function groupOf(record: ReceivedRecord): string | undefined {
  if (!isFailure(record)) return undefined;
  const fault = record.error ?? record.message;
  const identity = JSON.stringify([record.logger, signature(fault), signature(rootCause(fault))]);
  return createHash('sha256').update(identity).digest('hex').slice(0, 16);
}
