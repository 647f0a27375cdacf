import { useLayoutEffect, useState } from 'preact/hooks';

/** New values for query parameters. An empty one removes its parameter. */
export type Changes = Record<string, string | number | undefined>;

/** What a field filter's parameter starts with, in the viewer's address as in the API. */
export const FIELD = 'field.';

const FILTERS = ['q', 'level', 'logger', 'since', 'until', 'group'];

/** A query string with `changes` applied. */
export function withParams(query: string, changes: Changes): string {
  const params = new URLSearchParams(query);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined || value === '') params.delete(name);
    else params.set(name, `${value}`);
  }
  return `${params}`;
}

/** The part of the route that chooses records, as a query string for the API. */
export const filterOf = (route: URLSearchParams): string =>
  `${new URLSearchParams([...route].filter(([name]) => FILTERS.includes(name) || name.startsWith(FIELD)))}`;

/** The viewer's address with `changes` applied to `base`, which by default is the present state. */
export function hrefWith(changes: Changes, base = location.search): string {
  const query = withParams(base, changes);
  return query ? `?${query}` : './';
}

/** Goes to `href` without loading the page again. */
export function go(href: string, { replace = false } = {}): void {
  if (new URL(href, location.href).href === location.href) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** Changes the filter. An open record stays open, whether or not it passes. */
export const setFilter = (changes: Changes): void => go(hrefWith(changes));

/** The address's query, which holds all of the state that is worth sharing. */
export function useRoute(): URLSearchParams {
  const [search, setSearch] = useState(location.search);
  useLayoutEffect(() => {
    const update = () => setSearch(location.search);
    addEventListener('popstate', update);
    return () => removeEventListener('popstate', update);
  }, []);
  return new URLSearchParams(search);
}
