import { logErrorsOnce } from '../core/engine/once.js';
import { getLogger } from '../core/logger/get-logger.js';
import type { Logger } from '../core/logger/logger.js';
import { attempt } from '../core/support/attempt.js';
import { host } from '../core/support/host.js';
import { isError } from '../core/values/describe.js';

const MAX_VIOLATIONS = 100;
const violations = /* @__PURE__ */ new Set<string>();

/** An Error speaks for itself, and any other thrown value follows `label`. */
function logThrown(log: Logger, label: string, thrown: unknown, ...place: [object?]): void {
  // A revoked Proxy cannot even be asked what it is.
  if (attempt(() => isError(thrown))) log.errorException(thrown, ...place);
  // Passed lazily, so that a thrown function is described and not called.
  else log.error(label, () => thrown, ...place);
}

function onError({ target, error, message, filename, lineno, colno }: ErrorEvent): void {
  const { currentSrc, src, href } = target as Partial<HTMLImageElement & HTMLLinkElement>;
  const resource = currentSrc || src || href;
  const place = { file: filename, line: lineno, column: colno };
  const log = getLogger('browser.uncaught');
  if (error != null) logThrown(log, 'Uncaught', error, place);
  // All that a browser tells of an error in a script from another origin is "Script error."
  else if (message) log.error(message, message === 'Script error.' ? { crossOrigin: true } : place);
  else if (resource) getLogger('browser.resource').error('Failed to load', target, resource);
}

function onRejection({ reason }: PromiseRejectionEvent): void {
  logThrown(getLogger('browser.rejection'), 'Unhandled rejection:', reason);
}

function onViolation(event: SecurityPolicyViolationEvent): void {
  const { effectiveDirective, blockedURI, disposition, sourceFile, lineNumber, columnNumber } = event;
  const message = `CSP violation: ${effectiveDirective} ${blockedURI}`;
  // Once each: if the policy objects to the log endpoint, sending this record causes the next violation.
  if (violations.has(message)) return;
  if (violations.size >= MAX_VIOLATIONS) violations.clear();
  violations.add(message);
  getLogger('browser.csp').warn(message, {
    disposition,
    file: sourceFile,
    line: lineNumber,
    column: columnNumber,
  });
}

function listen(method: 'addEventListener' | 'removeEventListener'): void {
  const listeners = { error: onError, unhandledrejection: onRejection, securitypolicyviolation: onViolation };
  for (const [type, listener] of Object.entries(listeners)) {
    // A failed load does not bubble, so a page has to capture it. workerd refuses capturing listeners.
    (host as Partial<EventTarget>)[method]?.(type, listener as EventListener, !!host.document);
  }
}

/**
 * Logs uncaught errors, unhandled rejections, failed resource loads and CSP violations in a page or a worker,
 * to the loggers `browser.uncaught`, `.rejection`, `.resource` and `.csp`. It only listens, so the app's own
 * handlers and the browser's console see what they saw before. A second call adds nothing, nor does one in Node.
 *
 * @returns A function that stops it.
 */
export function captureErrors(): () => void {
  logErrorsOnce();
  listen('addEventListener');
  return () => listen('removeEventListener');
}
