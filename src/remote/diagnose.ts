import { host } from '../core/support/host.js';
import { isAccepted } from '../protocol/answer.js';

/** A developer is told once the failures since the last success weigh this much. */
const ENOUGH = 6;

/** What a developer could mend. An outage has no cure, and nor has being offline. */
function cureFor(status: number, fault: unknown): string | false {
  if (fault) return host.navigator?.onLine !== false && 'the url, CORS, CSP and the fetch option';
  if ([401, 403].includes(status)) return 'headers and origins';
  return status > 299 && status < 500 && ![408, 429].includes(status) && 'the url, redirects and limits';
}

/** Makes a function that hears how each batch ended, and complains once about an endpoint that keeps failing. */
export function createDiagnosis(url: string, complain: (error: Error) => void) {
  let weight = 0;
  return (status: number, fault: unknown): void => {
    const cure = cureFor(status, fault);
    if (isAccepted(status)) weight = 0;
    if (!cure || weight >= ENOUGH) return;
    // A 400 may be a few bad records, and a network failure a passing outage, so these weigh less. From
    // another origin it weighs in full, because a browser tells a refusal by CORS or CSP in the same words.
    /** @inline */
    const isVague =
      status === 400 || (/fail|network/i.test(fault as string) && url.startsWith(host.origin ?? ''));
    weight += isVague ? 1 : 2;
    if (weight >= ENOUGH) complain(new Error(`cannot deliver to ${url}: ${fault ?? status}. Check ${cure}.`));
  };
}
