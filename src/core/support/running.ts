/** Whom a failure inside logging is told to: the shared configuration, or one from `createLogging`. */
export interface Owner {
  config: { onError?: (error: unknown) => void };
}

/** What is on the stack right now, in any copy of the package. */
export interface Running extends Owner {
  /** How many log calls are on the stack. Above 0, console output is our own. */
  depth: number;
  /** Whether `onError` is running. It may log at any depth, and what it logs must not come back to it. */
  reporting?: boolean;
  /** The owner of the innermost log call. */
  owner?: Owner;
  /** Above 0 right after a remote appender has called `fetch`. */
  calls?: number;
  /** Above 0 right after one has had its answer. */
  answers?: number;
  /** The undo of each capture or set-up that may run only once. */
  started?: Record<string, () => void>;
  /** The address that `captureNavigation` last logged. */
  address?: string;
}

/** A lazy argument, a getter or an appender may log, but what that sets off may not. */
export const MAX_NESTING = 2;

type Registry = Record<symbol, object>;

/** Every copy of the package finds the same object, so its shape may only grow. */
// biome-ignore lint/suspicious/noAssignInExpressions: the first copy to load makes it.
export const running = ((globalThis as Registry)[Symbol.for('stowlog')] ??= {
  config: {},
  revision: 0,
  depth: 0,
}) as Running;

/** A processor or an appender that works later asks this while it is handed a record. */
export const currentOwner = (): Owner => running.owner ?? running;
