import { version } from 'stowlog:version';
import { Hono, type MiddlewareHandler } from 'hono';
import { isString } from '../../core/support/check-options.js';
import { createReceiver, type Receiver } from '../../receiver/index.js';
import { Refusal } from '../../receiver/refusal.js';
import type { MappedStack, ServerInfo, StackRequest } from '../api.js';
import { InputError } from '../errors.js';
import type { Options } from '../options.js';
import { mapFolder } from '../stacks/map-folder.js';
import { mapStack } from '../stacks/map-stack.js';
import type { Store } from '../stores/store.js';
import { warn } from '../warn.js';
import { adminGate } from './admin-gate.js';
import { clientAddress } from './client-address.js';
import { levelsRoute } from './levels-route.js';
import { readJson } from './read-json.js';
import { recordRoutes } from './record-routes.js';
import { ruleRoutes } from './rule-routes.js';
import { bearerToken, isSameSecret } from './secrets.js';
import { viewerRoutes } from './viewer-routes.js';

const safeHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  const { headers } = context.res;
  headers.set('x-content-type-options', 'nosniff');
  headers.set('referrer-policy', 'same-origin');
  headers.set('cross-origin-resource-policy', 'same-origin');
  if (!headers.has('cache-control')) headers.set('cache-control', 'no-store');
};

function ingestRoute(store: Store, { origins, ingestToken, rateLimit, trustProxy }: Options): Receiver {
  return createReceiver({
    sink: store.records.append,
    origins,
    authorize: ingestToken ? (request) => isSameSecret(bearerToken(request) ?? '', ingestToken) : undefined,
    rateLimit: rateLimit ? { requests: rateLimit } : undefined,
    clientIp: (request) => clientAddress(request, trustProxy),
  });
}

function apiRoutes(store: Store, options: Options): Hono {
  const lookAtMaps = options.sourceMaps ? mapFolder(options.sourceMaps) : undefined;
  return new Hono()
    .route('/', adminGate(options))
    .route('/', recordRoutes(store.records))
    .route('/rules', ruleRoutes(store.rules))
    .post('/stack', async (context) => {
      const { stack } = await readJson<StackRequest>(context);
      if (!isString(stack)) throw new InputError('invalid "stack"');
      return context.json<MappedStack>({ frames: await mapStack(stack, await lookAtMaps?.()) });
    })
    .get('/info', (context) =>
      context.json<ServerInfo>({
        version,
        store: store.kind,
        location: store.location,
        retainMs: options.retainMs,
        origins: options.origins,
        needsIngestToken: !!options.ingestToken,
        hasSourceMaps: !!options.sourceMaps,
        now: Date.now(),
      }),
    );
}

/** Every route of the server. */
export function createApp(store: Store, options: Options): Hono {
  const receive = ingestRoute(store, options);
  return new Hono()
    .all('/logs', (context) => receive(context.req.raw))
    .use(safeHeaders)
    .get('/healthz', (context) => context.json({ ok: true }))
    .route('/levels', levelsRoute(store.rules, options.origins))
    .route('/api', apiRoutes(store, options))
    .route('/', viewerRoutes())
    .notFound((context) => context.json({ error: 'no such route' }, 404))
    .onError((error, context) => {
      if (error instanceof InputError) return context.json({ error: error.message }, 400);
      if (error instanceof Refusal) return Response.json({ error: error.message }, { status: error.status });
      if (!context.req.raw.signal.aborted) warn('a request failed', error);
      return context.json({ error: 'the store is unavailable' }, 503, { 'retry-after': '5' });
    });
}
