import { LEVELS } from '../logger/levels.js';
import type { Self } from '../logger/state.js';
import type { Kind, Level, LogRecord } from '../logger/types.js';
import { isFunction, isString } from '../support/check-options.js';
import { now } from '../support/clock.js';
import { report } from '../support/report.js';
import { MAX_NESTING, running } from '../support/running.js';
import { errorHeading } from '../text/render-error.js';
import { type Budget, clip, newBudget } from '../values/budget.js';
import { formatValue } from '../values/format-value.js';
import { isError, isErrorData, isPlainObject } from '../values/inspect.js';
import { snapshot, snapshotFields } from '../values/snapshot.js';
import { dispatch } from './dispatch.js';
import { boundFields, merge, scopedFields } from './fields.js';

type Draft = { -readonly [Key in keyof LogRecord]: LogRecord[Key] };

/** Puts one argument where it belongs in the record, or returns it as text for the message. */
function place(record: Draft, argument: unknown, index: number, budget: Budget): string | undefined {
  if (index && record.kind === 'object') {
    record.value = snapshot(argument, budget);
    return;
  }
  const value = isFunction(argument) && record.kind === 'message' ? argument() : argument;
  if (isString(value)) return clip(value, budget);
  // Outside a message, the first argument is a name or what was thrown, and the second is optional.
  if (isPlainObject(value) && (index || record.kind === 'message'))
    record.fields = merge(record.fields, snapshotFields(value, budget));
  else if (!record.error && (isError(value) || (record.kind === 'exception' && isErrorData(value)))) {
    budget.thrown = value;
    const data = snapshotFields(value, budget);
    // Anything can be assigned to an error's name and message.
    record.error = {
      ...data,
      name: formatValue(data.name ?? 'Error'),
      message: formatValue(data.message ?? ''),
    };
  } else if (value !== undefined || !index || record.kind === 'message')
    return formatValue(snapshot(value, budget));
}

/** Sorts a call's arguments into the record's `message`, `value`, `error` and `fields`. */
function addArguments(record: Draft, args: unknown[]): void {
  const budget = newBudget();
  let message: string | undefined;

  for (let index = 0; index < args.length; index++) {
    let text: string | undefined;
    // A large argument must leave room for the next, which may be the error.
    const reserved = index < args.length - 1 ? budget.room >> 1 : 0;
    budget.room -= reserved;
    try {
      text = place(record, args[index], index, budget);
    } catch (error) {
      text = `[Threw ${formatValue(snapshot(error, budget, 'message'))}]`;
    }
    budget.room += reserved;
    if (text !== undefined) message = message === undefined ? text : `${message} ${text}`;
  }

  if (record.error && record.kind === 'message') record.kind = 'exception';
  record.message = message ?? (record.error ? errorHeading(record.error) : '');
}

/** Makes a record of a call whose level is on, and sends it on its way. Never throws. */
export function write(self: Self, rank: number, kind: Kind, ...args: unknown[]): void {
  const { state } = self.source;
  try {
    if (++running.depth > (running.reporting ? MAX_NESTING + 1 : MAX_NESTING))
      throw new Error('dropped a record logged while logging');
    if (kind === 'exception' && state.isRepeat?.(args[0], self.source.logger, rank)) return;
    const record: Draft = {
      time: now(),
      level: LEVELS[rank] as Level,
      kind,
      logger: self.source.logger,
      thread: state.config.thread as string,
      message: '',
    };
    const fields = merge(scopedFields(state), boundFields(self.fields));
    if (self.source.instance !== undefined) record.instance = self.source.instance;
    if (self.source.longName) record.longName = true;
    if (fields) record.fields = fields;
    addArguments(record, args);
    if (state.context) record.context = state.context;
    dispatch(state, record);
  } catch (error) {
    report(error, state);
  } finally {
    running.depth--;
  }
}
