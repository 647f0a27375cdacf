/** The globals that tell runtimes apart. `navigator` is no help: workerd has one. */
interface Telltales {
  EdgeRuntime?: unknown;
  WebSocketPair?: unknown;
  importScripts?: unknown;
  clients?: unknown;
  name?: string;
}

const host = globalThis as Telltales;

/** True in workerd and Vercel's runtime, where timers and promises belong to one request. */
export const isEdge = (): boolean => !!(host.EdgeRuntime || host.WebSocketPair);

export function threadName(): string {
  if (isEdge()) return 'edge';
  if (!host.importScripts) return 'main';
  return host.clients ? 'service-worker' : host.name || 'worker';
}
