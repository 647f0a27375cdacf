export type { WaitUntil } from './background.js';
export type { WithLoggingOptions } from './options.js';
export {
  type FetchHandler,
  type WorkerModule,
  withLogging,
} from './with-logging.js';
