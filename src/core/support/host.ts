/** The globals that tell runtimes apart. `navigator` is no help: workerd has one. */
interface Telltales {
  EdgeRuntime?: unknown;
  WebSocketPair?: unknown;
  AsyncLocalStorage?: unknown;
  importScripts?: unknown;
  clients?: unknown;
  name?: string;
}

/** The global object, of which any part may be missing. */
export const host = globalThis as unknown as Partial<Omit<typeof globalThis, 'name'>> & Telltales;

/** True in workerd and Vercel's runtime, where timers and promises belong to one request. */
export const isEdge = (): unknown => host.EdgeRuntime || host.WebSocketPair;

/** Next.js makes `AsyncLocalStorage` a global, which Node does not. Asked once, as a page is slow to miss a global. */
export const isNextServer = /* @__PURE__ */ (() => host.AsyncLocalStorage && !isEdge())();

/** False on a server, where globals such as `fetch` belong to every request. */
export const isPageOrWorker = (): boolean => !!(host.document || host.importScripts);

export function threadName(): string {
  if (isEdge()) return 'edge';
  if (!host.importScripts) return 'main';
  return host.clients ? 'service-worker' : host.name || 'worker';
}
