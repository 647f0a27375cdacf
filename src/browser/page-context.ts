import type { Fields, Processor } from '../core/logger/types.js';
import { attempt } from '../core/support/attempt.js';
import { checkOptions, isBoolean } from '../core/support/check-options.js';
import { host } from '../core/support/host.js';
import { randomId } from '../core/support/random-id.js';
import { snapshotFields } from '../core/values/snapshot.js';

/** What `pageContext` takes. Both parts are left out by default, because they often hold secrets. */
export interface PageContextOptions {
  /** Keeps the URL's `?query`. */
  query?: boolean;
  /** Keeps the URL's `#fragment`, which is where a hash router has its route. */
  fragment?: boolean;
}

const VISIT_KEY = 'stowlog.visit';

function findVisit(): string {
  let visit = randomId(16);
  // Where storage is blocked or full, the visit lasts as long as the page.
  attempt(() => {
    visit = sessionStorage.getItem(VISIT_KEY) ?? visit;
    sessionStorage.setItem(VISIT_KEY, visit);
  });
  return visit;
}

/** The page's URL without credentials, query or fragment. */
export const bareUrl = (): string => location.href.replace(/(\/\/)[^/?#]*@|[?#].*/g, '$1');

export function withPage(pageUrl: () => string): Processor {
  let visit: string | undefined;
  // The remote appender groups records by the identity of their context, so it is made anew only on a change.
  let lastUrl: string | undefined;
  let lastBase: Fields | undefined;
  let context: Fields | undefined;

  return (record) => {
    if (!host.document || !host.location) return record;
    const url = pageUrl();
    visit ??= findVisit();
    if (url !== lastUrl || record.context !== lastBase)
      context = { ...snapshotFields({ url, visit }), ...record.context };
    lastUrl = url;
    lastBase = record.context;
    return { ...record, context };
  };
}

/**
 * Adds to each record's context the page's `url` at the time of the call, and `visit`, an id that lasts through
 * reloads of the tab. The app's own context wins over both. Outside a page it changes nothing.
 */
export function pageContext(options: PageContextOptions = {}): Processor {
  checkOptions(options, { query: isBoolean, fragment: isBoolean });
  const { query, fragment } = options;
  return withPage(() => bareUrl() + (query ? location.search : '') + (fragment ? location.hash : ''));
}
