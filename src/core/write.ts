import { isFunction, isString } from './check-options.js';
import { scopedFields } from './context.js';
import { dispatch } from './dispatch.js';
import { formatValue } from './format-value.js';
import { LEVELS } from './levels.js';
import { errorHeading } from './render-error.js';
import { report } from './report.js';
import { shared } from './shared.js';
import { clip, isError, isPlainObject, recordBudget, snapshot, snapshotFields } from './snapshot.js';
import type { ErrorData, Fields, Kind, Level, LogRecord } from './types.js';

/** A lazy argument, a getter or an appender may log, but what that sets off may not. */
const MAX_NESTING = 2;

export type Identity = Pick<LogRecord, 'logger' | 'instance' | 'longName'>;
type Draft = { -readonly [Key in keyof LogRecord]: LogRecord[Key] };

const merge = (base: Fields | undefined, more: Fields | undefined) =>
  base && more ? { ...base, ...more } : (base ?? more);

/** Sorts a call's arguments into the record's `message`, `value`, `error` and `fields`. */
function addArguments(record: Draft, args: unknown[]): void {
  const budget = recordBudget();
  const { kind } = record;
  let message: string | undefined;

  args.forEach((argument, index) => {
    let text: string | undefined;
    // A large argument must leave room for the next, which may be the error.
    const reserved = index < args.length - 1 ? budget.room / 2 : 0;
    budget.room -= reserved;
    try {
      if (kind === 'object' && index === 1) record.value = snapshot(argument, budget);
      else {
        if (isFunction(argument)) argument = argument();
        if (isString(argument)) text = clip(argument, budget);
        else if (isPlainObject(argument))
          record.fields = merge(record.fields, snapshotFields(argument, budget));
        else if (!record.error && isError(argument)) {
          record.error = { name: 'Error', message: '', ...snapshotFields(argument, budget) };
          if (kind === 'message') record.kind = 'exception';
        } else text = formatValue(snapshot(argument, budget));
      }
    } catch (error) {
      text = `[Threw ${formatValue(snapshot(error, budget, [], 'message'))}]`;
    }
    budget.room += reserved;
    if (text !== undefined) message = message === undefined ? text : `${message} ${text}`;
  });

  const { error } = record as { error?: Record<string, string> };
  if (error) {
    // Anything can be assigned to an error's name and message.
    error.name = formatValue(error.name);
    error.message = formatValue(error.message);
  }
  record.message = message ?? (error ? errorHeading(error as ErrorData) : '');
}

/** Makes a record of a call whose level is on, and sends it on its way. Never throws. */
export function write(
  identity: Identity,
  bound: Fields | undefined,
  rank: number,
  kind: Kind,
  args: unknown[],
): void {
  try {
    if (++shared.depth > MAX_NESTING) throw new Error('dropped a record logged from inside logging');
    const record: Draft = {
      time: Date.now(),
      level: LEVELS[rank] as Level,
      kind,
      logger: identity.logger,
      thread: shared.config.thread as string,
      message: '',
    };
    const fields = merge(scopedFields(), bound);
    if (identity.instance !== undefined) record.instance = identity.instance;
    if (identity.longName) record.longName = true;
    if (fields) record.fields = fields;
    addArguments(record, args);
    if (shared.context) record.context = shared.context;
    dispatch(record);
  } catch (error) {
    report(error);
  } finally {
    shared.depth--;
  }
}
