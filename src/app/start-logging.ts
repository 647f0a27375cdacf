import { captureClicks } from '../browser/capture-clicks.js';
import { type CaptureErrorsOptions, captureErrors, isPatterns } from '../browser/capture-errors.js';
import { captureNavigation } from '../browser/capture-navigation.js';
import { isOrigins, watchRequests } from '../browser/capture-requests.js';
import { bareUrl, withPage } from '../browser/page-context.js';
import { configureIn } from '../core/engine/configure.js';
import { DEBUG_RANK, parseLevel } from '../core/logger/levels.js';
import { isThreshold } from '../core/logger/rules.js';
import { shared } from '../core/logger/state.js';
import type { Appender, Processor, Threshold } from '../core/logger/types.js';
import {
  checkOptions,
  isFunction,
  isListOf,
  isObject,
  isPositive,
  isString,
} from '../core/support/check-options.js';
import { isPageOrWorker } from '../core/support/host.js';
import { onlyOne } from '../core/support/only-one.js';
import { ignore } from '../core/support/report.js';
import { type RedactOptions, redact } from '../filters/redact.js';
import { throttle } from '../filters/throttle.js';
import { blackBox } from '../remote/black-box/black-box.js';
import { type Consent, isConsent, type RemoteAppenderOptions } from '../remote/options.js';
import { type RemoteAppender, remoteAppender } from '../remote/remote-appender.js';

/** What `startLogging` takes. */
export interface StartLoggingOptions
  extends Pick<RemoteAppenderOptions, 'url' | 'consent' | 'headers'>,
    CaptureErrorsOptions {
  /** The app's name, for the context of every record. */
  app?: string;
  /** The release, likewise. */
  version?: string;
  /** What is sent without an error. Less severe records, down to Debug, wait in the black box. Default: `info`. */
  level?: Threshold;
  /** The origins whose requests carry `traceparent`. Default: the page's own. */
  propagate?: readonly (string | RegExp)[];
  /** More secrets to mask. */
  redact?: RedactOptions;
  /** The longest that a record waits for a batch, in milliseconds. Errors leave at once. Default: 5,000. */
  interval?: number;
  /** Run after the page's context is added, and before throttling and redaction. */
  processors?: readonly Processor[];
  /** Get every record too, such as `devConsole()`. */
  appenders?: readonly Appender[];
}

/** What `startLogging` returns. Both work unbound. */
export interface LoggingHandle {
  /** As for `remoteAppender`. The black box obeys it too. */
  setConsent(consent: Consent): void;
  /** Undoes the captures and the configuration, and sends what is waiting. */
  stop(): void;
}

const INTERVAL_MS = 5000;

/** What a second call takes over from the first, which may have been made by another copy of the package. */
const earlier = shared as { consent?: Consent; remotes?: RemoteAppender[] };

/** Every handle has this one, so a consent banner that holds an old handle still reaches the newest appender. */
function setConsent(consent: Consent): void {
  for (const remote of earlier.remotes as RemoteAppender[]) remote.setConsent(consent);
  earlier.consent = consent;
}

function start(
  options: StartLoggingOptions,
  remote: RemoteAppender,
  processors: Processor[],
): (() => void)[] {
  /** @inline */
  const level = options.level ?? 'info';
  // Not `configure`, whose default appender would bring the console's layout into the bundle.
  configureIn(shared, { level: parseLevel(level) > DEBUG_RANK ? level : 'debug', processors }, [
    ...(options.appenders ?? []),
    blackBox({ below: level }, remote),
  ]);
  for (const name of ['app', 'version'] as const)
    if (options[name]) shared.context = { ...shared.context, [name]: options[name] };
  const { config } = shared;
  return [
    captureErrors({ ignore: options.ignore }),
    watchRequests(options.propagate ?? [location.origin]),
    captureNavigation(),
    captureClicks(),
    () => shared.config === config && configureIn(shared, {}, []),
  ];
}

/**
 * The whole recommended set-up for a page or a worker: error capture, breadcrumbs, the page's context, throttling,
 * redaction, the black box and delivery to `url`. A second call replaces the first. On a server it does nothing.
 *
 * @throws TypeError naming a wrong option. An earlier set-up then stays in force.
 */
export function startLogging(options: StartLoggingOptions): LoggingHandle {
  checkOptions(
    options,
    {
      url: isString,
      consent: isConsent,
      // `remoteAppender` checks it.
      headers: Boolean,
      interval: (ms) => ms === 0 || isPositive(ms),
      app: isString,
      version: isString,
      level: isThreshold,
      propagate: isOrigins,
      ignore: isPatterns,
      redact: isObject,
      processors: isListOf(isFunction),
      appenders: isListOf(isFunction),
    },
    'url',
  );
  const processors = [withPage(bareUrl), ...(options.processors ?? []), throttle(), redact(options.redact)];
  if (!isPageOrWorker()) return { setConsent: ignore, stop: ignore };

  const consent = options.consent ?? earlier.consent ?? 'granted';
  const remote = remoteAppender({
    url: options.url,
    headers: options.headers,
    interval: options.interval ?? INTERVAL_MS,
    consent,
  });
  // The appenders that this one replaces may hold records until they hear of consent.
  earlier.remotes = [remote, ...(earlier.consent === 'pending' ? (earlier.remotes as RemoteAppender[]) : [])];
  setConsent(consent);
  return { setConsent, stop: onlyOne('app', () => start(options, remote, processors)) };
}
