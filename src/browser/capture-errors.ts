import { logErrorsOnce } from '../core/engine/once.js';
import { getLogger } from '../core/logger/get-logger.js';
import type { Logger } from '../core/logger/logger.js';
import { attempt } from '../core/support/attempt.js';
import { checkOptions, isListOf, isString } from '../core/support/check-options.js';
import { host } from '../core/support/host.js';
import { listen } from '../core/support/listen.js';
import { isError, isErrorData } from '../core/values/inspect.js';
import { divertNoise, ignored } from './noise.js';

/** What `captureErrors` takes. */
export interface CaptureErrorsOptions {
  /** More noise: errors whose message or script URL contains one of these texts or matches one of these patterns. */
  ignore?: readonly (string | RegExp)[];
}

export const isPatterns = /* @__PURE__ */ isListOf((pattern?: RegExp) => isString(pattern) || pattern?.exec);

const MAX_VIOLATIONS = 100;
const violations = /* @__PURE__ */ new Set<string>();

/** An error speaks for itself, and any other thrown value follows `label`. */
function logThrown(log: Logger, label: string, thrown: unknown, ...place: [object?]): void {
  // A revoked Proxy cannot even be asked what it is.
  if (attempt(() => isError(thrown) || isErrorData(thrown))) log.errorException(thrown, ...place);
  // Passed lazily, so that a thrown function is described and not called.
  else log.error(label, () => thrown, ...place);
}

function onError(event: ErrorEvent): void {
  const target = event.target as Partial<HTMLImageElement & SVGImageElement>;
  // A query may be a signature, and a `data:` URL is a file.
  const resource = `${target.currentSrc || target.src || target.href?.baseVal || target.href || ''}`.split(
    /[?#]|;base64/,
  )[0];
  /** @inline */
  const place = { file: event.filename, line: event.lineno, column: event.colno };
  if (divertNoise(event.error ?? event.message ?? target, event.filename ?? resource)) return;
  if (event.error != null) logThrown(getLogger('browser.uncaught'), 'Uncaught', event.error, place);
  // All that a browser tells of an error in a script from another origin is "Script error."
  else if (event.message)
    getLogger('browser.uncaught').error(
      event.message,
      event.message === 'Script error.' ? { crossOrigin: true } : place,
    );
  else if (resource) getLogger('browser.resource').error('Failed to load', target, resource);
}

function onRejection(event: PromiseRejectionEvent): void {
  if (!divertNoise(event.reason))
    logThrown(getLogger('browser.rejection'), 'Unhandled rejection:', event.reason);
}

function onViolation(event: SecurityPolicyViolationEvent): void {
  const message = `CSP violation: ${event.effectiveDirective} ${event.blockedURI}`;
  // Once each: if the policy objects to the log endpoint, sending this record causes the next violation.
  if (violations.has(message)) return;
  if (violations.size >= MAX_VIOLATIONS) violations.clear();
  violations.add(message);
  getLogger('browser.csp').warn(message, {
    disposition: event.disposition,
    file: event.sourceFile,
    line: event.lineNumber,
    column: event.columnNumber,
  });
}

const listeners = { error: onError, unhandledrejection: onRejection, securitypolicyviolation: onViolation };

/**
 * Logs uncaught errors, unhandled rejections, failed resource loads and CSP violations in a page or a worker,
 * to the loggers `browser.uncaught`, `.rejection`, `.resource` and `.csp`. Harmless notices and extensions' errors
 * go to `browser.noise` at Debug. It only listens, so the app's own handlers and the browser's console see what they
 * saw before. A second call adds nothing, nor does one in Node.
 *
 * @returns A function that stops it.
 */
export function captureErrors(options: CaptureErrorsOptions = {}): () => void {
  checkOptions(options, { ignore: isPatterns });
  ignored.push(...(options.ignore ?? []));
  logErrorsOnce();
  // A failed load does not bubble, so a page has to capture it. workerd refuses capturing listeners.
  listen(listeners, true, !!host.document);
  // `early.js` hands over what it has held.
  (host as { stowlogEarly?(listeners: object): void }).stowlogEarly?.(listeners);
  return () => {
    ignored.splice(0);
    listen(listeners, false, !!host.document);
  };
}
