export { type LoggingHandle, type StartLoggingOptions, startLogging } from './start-logging.js';
