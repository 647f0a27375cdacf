import { type Identity, merge, write } from '../engine/write.js';
import { checkOptions, isBoolean, isFunction, isString } from '../support/check-options.js';
import { report } from '../support/report.js';
import { MAX_ITEMS } from '../values/budget.js';
import { snapshotFields } from '../values/snapshot.js';
import { DEBUG_RANK, LEVELS, parseLevel } from './levels.js';
import type { Logger } from './logger.js';
import { inherited } from './rules.js';
import { shared } from './state.js';
import type { Fields, Kind, LevelInput } from './types.js';

/** What `getLogger` takes after the name. */
export interface LoggerOptions {
  /** Tells objects of one class apart. The logger's key in `levels` and `traces` is `name.instance`. */
  instance?: string | number;
  /** Prints the whole dotted name instead of its last segment. */
  longName?: boolean;
}

/** What a logger and its children share: who they are, and their settings as of `revision`. */
interface Source extends Identity {
  revision?: number;
  rank?: number;
  tracing?: boolean;
}

interface Self {
  source: Source;
  fields: Fields | undefined;
}

/** Loggers look their settings up when they have changed, so that nothing needs a list of loggers. */
function current({ source }: Self): Required<Source> {
  if (source.revision !== shared.revision) {
    const { logger, instance } = source;
    const name = instance === undefined ? logger : `${logger}.${instance}`;
    const heard = !!shared.config.appenders?.length;
    source.rank = heard ? parseLevel(inherited(name, 'levels', 'level') ?? 'info') : 0;
    source.tracing = heard && !!inherited(name, 'traces', 'trace');
    source.revision = shared.revision;
  }
  return source as Required<Source>;
}

/** The rank of `level` if the logger has it on, or else 0. */
function enabledRank(self: Self, level: LevelInput): number {
  try {
    const rank = parseLevel(level);
    if (rank <= current(self).rank) return rank;
  } catch (error) {
    report(error);
  }
  return 0;
}

function trace(self: Self, kind: Kind, name: string, fields?: object): void {
  if (current(self).tracing) write(self.source, self.fields, DEBUG_RANK, kind, name, fields);
}

function traced(self: Self, name: string, fn: () => unknown): unknown {
  if (!current(self).tracing) return fn();
  trace(self, 'entry', name);
  const start = performance.now();
  const exit = (fields?: object) =>
    trace(self, 'exit', name, { ms: Math.round(performance.now() - start), ...fields });
  let result: unknown;
  try {
    result = fn();
  } finally {
    // Only a real promise is watched: calling `then` on a query builder would run the query.
    // Watching marks a rejection as handled, so the exit tells of it.
    if (result instanceof Promise)
      result.then(
        () => exit(),
        (rejected) => exit({ rejected }),
      );
    else exit();
  }
  return result;
}

const methods = {};

const createLogger = (source: Source, fields?: Fields): Logger => {
  const self: Self & Logger = Object.create(methods);
  self.source = source;
  self.fields = fields;
  return self;
};

/** Every call on a logger comes in here, so a layout can find its caller on the stack. */
export function enter<Args extends unknown[]>(
  method: (self: Self, ...args: Args) => unknown,
  self: Self,
  ...args: Args
): unknown {
  // A spread array can be any length. As one array, its tail is within the limits and off the stack.
  if (args.length > MAX_ITEMS) args.push(args.splice(MAX_ITEMS));
  return method(self, ...args);
}

/** A method is bound on first use, so `.catch(log.error)` works and making a logger stays cheap. */
function define<Args extends unknown[]>(name: string, method: (self: Self, ...args: Args) => unknown): void {
  function set(this: Self, value: unknown): void {
    Reflect.defineProperty(this, name, { value, writable: true, configurable: true });
  }
  function get(this: Self): unknown {
    const bound = (enter<Args>).bind(undefined, method, this);
    set.call(this, bound);
    return bound;
  }
  Object.defineProperty(methods, name, { get, set, configurable: true });
}

for (const [kind, suffix, general] of [
  ['message', '', 'db'],
  ['object', 'Object', 'dbo'],
  ['exception', 'Exception', 'dbe'],
] as const) {
  define(general, (self, level: LevelInput, ...args: unknown[]) => {
    const rank = enabledRank(self, level);
    if (rank) write(self.source, self.fields, rank, kind, ...args);
  });
  LEVELS.forEach((level, rank) => {
    if (!rank) return;
    define(level + suffix, (self, ...args: unknown[]) => {
      if (rank <= current(self).rank) write(self.source, self.fields, rank, kind, ...args);
    });
  });
}
for (const kind of ['entry', 'exit'] as const) {
  define(kind, (self, name: string, fields?: object) => trace(self, kind, name, fields));
}
define('traced', traced);
define('wouldLog', (self, level: LevelInput) => !!enabledRank(self, level));
define('isTracing', (self) => current(self).tracing);
define('child', (self, fields: object) =>
  createLogger(self.source, merge(self.fields, snapshotFields(fields))),
);

/**
 * Makes a logger for a dotted name or a class. It is silent until `configure` is called, and follows every
 * later change. Nothing holds on to it, so an instance logger is collected with its owner.
 */
export function getLogger(
  nameOrClass: string | { name: string; prototype: unknown },
  options: LoggerOptions = {},
): Logger {
  const logger = isFunction(nameOrClass) ? nameOrClass.name : (nameOrClass as string);
  checkOptions(
    { name: logger, ...options },
    { name: isString, instance: (id) => isString(id) || Number.isFinite(id), longName: isBoolean },
    'name',
  );
  return createLogger({ logger, instance: options.instance?.toString(), longName: options.longName });
}
