export { type CaptureConsoleOptions, type ConsoleLevel, captureConsole } from './capture-console.js';
export { captureErrors } from './capture-errors.js';
export { type PageContextOptions, pageContext } from './page-context.js';
