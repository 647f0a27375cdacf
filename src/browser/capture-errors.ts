import { getLogger } from '../core/logger/get-logger.js';
import { isError } from '../core/values/describe.js';

const MAX_VIOLATIONS = 100;
const violations = /* @__PURE__ */ new Set<string>();

/** The arguments that log a thrown value. An Error speaks for itself, and anything else follows `label`. */
function describeThrown(label: string, thrown: unknown): unknown[] {
  try {
    if (isError(thrown)) return [thrown];
  } catch {
    // A revoked Proxy cannot even be asked what it is.
  }
  // Passed lazily, so that a thrown function is described and not called.
  return [label, () => thrown];
}

function onError({ target, error, message, filename, lineno, colno }: ErrorEvent): void {
  const { currentSrc, src, href } = target as Partial<HTMLImageElement & HTMLLinkElement>;
  const resource = currentSrc || src || href;
  const place = { file: filename, line: lineno, column: colno };
  const log = getLogger('browser.uncaught');
  if (error != null) log.error(...describeThrown('Uncaught', error), place);
  // All that a browser tells of an error in a script from another origin is "Script error."
  else if (message) log.error(message, message === 'Script error.' ? { crossOrigin: true } : place);
  else if (resource) getLogger('browser.resource').error('Failed to load', target, resource);
}

function onRejection({ reason }: PromiseRejectionEvent): void {
  getLogger('browser.rejection').error(...describeThrown('Unhandled rejection:', reason));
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
    (globalThis as Partial<EventTarget>)[method]?.(type, listener as EventListener, 'document' in globalThis);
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
  listen('addEventListener');
  return () => listen('removeEventListener');
}
