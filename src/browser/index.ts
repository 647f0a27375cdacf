export { captureClicks } from './capture-clicks.js';
export { type CaptureConsoleOptions, type ConsoleLevel, captureConsole } from './capture-console.js';
export { type CaptureErrorsOptions, captureErrors } from './capture-errors.js';
export { captureNavigation } from './capture-navigation.js';
export { type CaptureRequestsOptions, captureRequests } from './capture-requests.js';
export { type PageContextOptions, pageContext } from './page-context.js';
