import type { Fields, Processor } from '../core/logger/types.js';
import { checkOptions, isBoolean } from '../core/support/check-options.js';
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
  try {
    visit = sessionStorage.getItem(VISIT_KEY) ?? visit;
    sessionStorage.setItem(VISIT_KEY, visit);
  } catch {
    // Storage is blocked or full, so the visit lasts as long as the page.
  }
  return visit;
}

function pageUrl({ query, fragment }: PageContextOptions): string {
  const url = new URL(location.href);
  url.username = '';
  url.password = '';
  if (!query) url.search = '';
  if (!fragment) url.hash = '';
  return url.href;
}

/**
 * Adds to each record's context the page's `url` at the time of the call, and `visit`, an id that lasts through
 * reloads of the tab. The app's own context wins over both. Outside a page it changes nothing.
 */
export function pageContext(options: PageContextOptions = {}): Processor {
  checkOptions(options, { query: isBoolean, fragment: isBoolean });
  let visit: string | undefined;
  // The remote appender groups records by the identity of their context, so it is made anew only on a change.
  let last: { url: string; base: Fields | undefined; context: Fields } | undefined;

  return (record) => {
    if (!globalThis.document || !globalThis.location) return record;
    const url = pageUrl(options);
    const base = record.context;
    visit ??= findVisit();
    if (last?.url !== url || last.base !== base) {
      last = { url, base, context: { ...snapshotFields({ url, visit }), ...base } };
    }
    return { ...record, context: last.context };
  };
}
