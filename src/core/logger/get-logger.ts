import { attempt } from '../support/attempt.js';
import { checkOptions, isBoolean, isFunction, isString } from '../support/check-options.js';
import { DEBUG_RANK, LEVELS } from './levels.js';
import type { Logger } from './logger.js';
import { type BoundFields, type Engine, type Self, type Source, type State, shared } from './state.js';
import type { LevelInput } from './types.js';

/** What `getLogger` takes after the name. */
export interface LoggerOptions {
  /** Tells objects of one class apart. The logger's key in `levels` and `traces` is `name.instance`. */
  instance?: string | number;
  /** Prints the whole dotted name instead of its last segment. */
  longName?: boolean;
}

const MAX_ARGUMENTS = 100;

/** Loggers look their settings up when they have changed, so that nothing needs a list of loggers. */
function current(self: Self): Source {
  if (self.source.revision !== self.source.state.revision) engineOf(self)?.refresh(self.source);
  return self.source;
}

/** Missing only before `configure`, when no level is on. */
const engineOf = (self: Self) => self.source.state.engine as Engine;

/** Without an engine there is no snapshot, so a shallow copy keeps the fields as they are until there is. */
const earlyFields = (self: Self, fields: object): BoundFields => [
  self.fields,
  attempt(() => fields.constructor === Object && { ...fields }) || fields,
];

const methods = {};

function createLogger(source: Source, fields?: BoundFields): Logger {
  const self: Self & Logger = Object.create(methods);
  self.source = source;
  self.fields = fields;
  return self;
}

/** Every call on a logger comes in here, so a layout can find its caller on the stack. */
export function enter<Args extends unknown[]>(
  method: (self: Self, ...args: Args) => unknown,
  self: Self,
  ...args: Args
): unknown {
  // A spread array can be any length. As one array, its tail is within the limits and off the stack.
  if (args.length > MAX_ARGUMENTS) args.push(args.splice(MAX_ARGUMENTS));
  return method(self, ...args);
}

/** A method is bound on first use, so `.catch(log.error)` works and making a logger stays cheap. */
function define<Args extends unknown[]>(name: string, method: (self: Self, ...args: Args) => unknown): void {
  function set(this: Self, value: unknown): void {
    Reflect.defineProperty(this, name, { value, writable: true, configurable: true });
  }
  Reflect.defineProperty(methods, name, {
    get(this: Self) {
      const bound = (enter<Args>).bind(undefined, method, this);
      set.call(this, bound);
      return bound;
    },
    set,
    configurable: true,
  });
}

for (const [kind, suffix, general] of [
  ['message', '', 'db'],
  ['object', 'Object', 'dbo'],
  ['exception', 'Exception', 'dbe'],
] as const) {
  define(general, (self, level: LevelInput, ...args: unknown[]) => {
    const rank = engineOf(self)?.wouldLog(current(self), level);
    if (rank) engineOf(self).write(self, rank, kind, ...args);
  });
  LEVELS.forEach((level, rank) => {
    if (!rank) return;
    define(level + suffix, (self, ...args: unknown[]) => {
      if (rank <= (current(self).level as number)) engineOf(self).write(self, rank, kind, ...args);
    });
  });
}
for (const kind of ['entry', 'exit'] as const) {
  define(kind, (self, name: string, fields?: object) => {
    if (current(self).trace) engineOf(self).write(self, DEBUG_RANK, kind, name, fields);
  });
}
define('traced', (self, name: string, fn: () => unknown) =>
  current(self).trace ? engineOf(self).traced(self, name, fn) : fn(),
);
define('wouldLog', (self, level: LevelInput) => !!engineOf(self)?.wouldLog(current(self), level));
define('isTracing', (self) => !!current(self).trace);
define('child', (self, fields: object) =>
  createLogger(self.source, engineOf(self)?.child(self.fields, fields) ?? earlyFields(self, fields)),
);

/**
 * Makes a logger for a dotted name or a class. It is silent until `configure` is called, and follows every
 * later change. Nothing holds on to it, so an instance logger is collected with its owner.
 */
export function getLogger(
  nameOrClass: string | { name: string; prototype: unknown },
  instanceOrOptions?: string | number | LoggerOptions,
): Logger;
/** @internal */
export function getLogger(
  nameOrClass: string | { name: string },
  instanceOrOptions: string | number | LoggerOptions | undefined,
  state: State,
): Logger;
export function getLogger(
  nameOrClass: string | { name: string },
  options?: string | number | LoggerOptions,
  state: State = shared,
): Logger {
  const logger = isFunction(nameOrClass) ? nameOrClass.name : (nameOrClass as string);
  if (typeof options !== 'object') options = { instance: options };
  checkOptions(
    { name: logger, ...options },
    { name: isString, instance: (id) => isString(id) || Number.isFinite(id), longName: isBoolean },
    'name',
  );
  return createLogger({ state, logger, instance: options.instance?.toString(), longName: options.longName });
}
