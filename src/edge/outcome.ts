import { attempt } from '../core/support/attempt.js';

/** What Next.js throws to answer: `NEXT_REDIRECT;push;/cart;307;` or `NEXT_HTTP_ERROR_FALLBACK;404`. */
const NEXT_ANSWER = /^NEXT_(?:REDIRECT|HTTP_ERROR_FALLBACK);(?:.*;)?(\d{3});?$/s;
/** What it throws to learn that a route cannot be prerendered. */
const NEXT_BAIL_OUT = /^(DYNAMIC_SERVER_USAGE|NEXT_PRERENDER_INTERRUPTED|HANGING_PROMISE_REJECTION)$/;

/** The status of what a handler returned. Middleware that passes a request on has none to tell. */
export const statusOf = (response: unknown): number | undefined =>
  attempt(() => {
    const { status, headers } = response as Response;
    return ['x-middleware-next', 'x-middleware-rewrite'].some((name) => headers?.has?.(name))
      ? undefined
      : status;
  });

/** Frameworks answer by throwing too. That is no failure, and has a status of its own or none. */
export const readThrown = (thrown: unknown): { isFailure: boolean; status?: number } =>
  attempt(() => {
    if (thrown instanceof Response) return { isFailure: false, status: thrown.status };
    const digest = `${(thrown as { digest?: unknown }).digest}`;
    const status = NEXT_ANSWER.exec(digest)?.[1];
    if (status) return { isFailure: false, status: Number(status) };
    if (NEXT_BAIL_OUT.test(digest)) return { isFailure: false };
  }) ?? { isFailure: true, status: 500 };
