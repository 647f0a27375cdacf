export type { WaitUntil } from './background.js';
export {
  type FetchHandler,
  type WithLoggingOptions,
  type WorkerModule,
  withLogging,
} from './with-logging.js';
