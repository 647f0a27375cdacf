import { captureClicks } from '../browser/capture-clicks.js';
import { type CaptureErrorsOptions, captureErrors, isPatterns } from '../browser/capture-errors.js';
import { captureNavigation } from '../browser/capture-navigation.js';
import { captureRequests, isOrigins } from '../browser/capture-requests.js';
import { pageContext } from '../browser/page-context.js';
import { configureIn } from '../core/engine/configure.js';
import { setContextIn } from '../core/engine/context.js';
import { DEBUG_RANK, parseLevel } from '../core/logger/levels.js';
import { isThreshold } from '../core/logger/rules.js';
import { shared } from '../core/logger/state.js';
import type { Appender, Processor, Threshold } from '../core/logger/types.js';
import { checkOptions, isFunction, isListOf, isObject, isString } from '../core/support/check-options.js';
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
const earlier = shared as { consent?: Consent; releaseHeld?(consent: Consent): void };

function start(
  options: StartLoggingOptions,
  remote: RemoteAppender,
  processors: Processor[],
): (() => void)[] {
  const { app, version, level = 'info', propagate = [location.origin], appenders = [] } = options;
  // Not `configure`, whose default appender would bring the console's layout into the bundle.
  configureIn(shared, { level: parseLevel(level) > DEBUG_RANK ? level : 'debug', processors }, [
    ...appenders,
    blackBox({ below: level }, remote),
  ]);
  setContextIn(shared, { ...(app && { app }), ...(version && { version }) });
  const { config } = shared;
  return [
    captureErrors({ ignore: options.ignore }),
    // A sandboxed frame's origin is the text "null".
    captureRequests({ propagate: propagate.filter((origin) => origin !== 'null') }),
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
      headers: (headers) => isFunction(headers) || isObject(headers),
      interval: Number.isFinite,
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
  const processors = [pageContext(), ...(options.processors ?? []), throttle(), redact(options.redact)];
  if (!isPageOrWorker()) return { setConsent: ignore, stop: ignore };

  const { url, consent = earlier.consent ?? 'granted', headers, interval = INTERVAL_MS } = options;
  const remote = remoteAppender({ url, consent, headers, interval });
  // The appender that this one replaces may hold records until it hears of consent.
  const { releaseHeld } = earlier;

  function setConsent(next: Consent): void {
    remote.setConsent(next);
    releaseHeld?.(next);
    earlier.consent = next;
    earlier.releaseHeld = next === 'pending' ? setConsent : undefined;
  }

  setConsent(consent);
  return { setConsent, stop: onlyOne('app', () => start(options, remote, processors)) };
}
