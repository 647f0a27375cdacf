import { withContext } from '../core/engine/context.js';
import { flush } from '../core/engine/flush.js';
import { getLogger } from '../core/logger/get-logger.js';
import { now } from '../core/support/clock.js';
import { isEdge } from '../core/support/host.js';
import { within } from '../core/support/within.js';
import { Background } from './background.js';
import { eventFields } from './event-fields.js';
import { isExecutionContext, watchWaitUntil } from './execution-context.js';
import { EDGE_LOGGER, failureLog } from './failure-log.js';
import { flushInTurn } from './flush-in-turn.js';
import type { WithLoggingOptions } from './options.js';
import { readThrown, statusOf } from './outcome.js';

/** The longest that a response waits for its records, in an edge runtime with no `waitUntil`. */
const MAX_DELAY_MS = 2000;

/** Runs `fn`, tells how it ended, and returns or throws what it does. A synchronous `fn` stays synchronous. */
function observe(
  fn: () => unknown,
  onResult: (result: unknown) => void,
  onFailure: (error: unknown) => void,
) {
  const pass = (result: unknown) => {
    onResult(result);
    return result;
  };
  const fail = (error: unknown) => {
    onFailure(error);
    throw error;
  };
  try {
    const result = fn() as PromiseLike<unknown> | undefined;
    return result?.then ? Promise.resolve(result).then(pass, fail) : pass(result);
  } catch (error) {
    return fail(error);
  }
}

/** Calls one handler for one event, and sees to it that the records leave. `name` is `fetch`, `queue` and so on. */
export function invoke(
  name: string,
  handler: (args: unknown[]) => unknown,
  args: unknown[],
  options: WithLoggingOptions,
): unknown {
  const start = now();
  const fields = eventFields(args[0]);
  const log = getLogger(EDGE_LOGGER).child(fields);
  const logFailure = failureLog(log);

  const context = args.filter(isExecutionContext).pop();
  const waitUntil = options.waitUntil ?? context?.waitUntil.bind(context);
  const background = waitUntil && new Background(waitUntil);
  const watched = context && watchWaitUntil(context, (work) => background?.follow(work.catch(logFailure)));
  const passed = context ? args.map((argument) => (argument === context ? watched : argument)) : args;

  function logEnd(status: number | undefined): void {
    if (!options.requests) return;
    const ms = now() - start;
    if (!fields.method) log.info(name, { ms });
    else log.info(`${fields.method} ${fields.path}`, status === undefined ? { ms } : { status, ms });
  }

  const run = () =>
    observe(
      () => withContext(fields, () => handler(passed)),
      (response) => logEnd(statusOf(response)),
      (error) => {
        const { isFailure, status } = readThrown(error);
        if (isFailure) logFailure(error);
        if (status) logEnd(status);
      },
    );

  // An edge runtime would cancel the send as soon as it had the response.
  if (!background && isEdge()) return (async () => run())().finally(() => within(MAX_DELAY_MS, flush()));

  let result: unknown;
  try {
    result = run();
    return result;
  } finally {
    const ended = Promise.resolve(result);
    if (background) background.followHandler(ended);
    else ended.then(flushInTurn, flushInTurn);
  }
}
