import type { WaitUntil } from './background.js';

/** What `withLogging` takes after the handler. */
export interface WithLoggingOptions {
  /** For a platform that hands out `waitUntil` by import. Default: the one among the handler's arguments. */
  waitUntil?: WaitUntil;
  /** Logs one Info record for each request, with `status` and `ms`. */
  requests?: boolean;
}
