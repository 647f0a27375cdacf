// The script that a page inlines in its head. It holds failures until `captureErrors()` takes them over, and
// sends them itself if that never happens. It is a program of its own.
import { attempt } from '../core/support/attempt.js';
import type { WireChunk, WireRecord } from '../protocol/wire.js';

type Failure = Partial<ErrorEvent & PromiseRejectionEvent> & {
  type: string;
  target: EventTarget & { src?: string };
  time?: number;
};

const MAX_HELD = 20;
/** For a message and for a stack. */
const MAX_TEXT = 2000;
const MAX_STOWED_CHUNKS = 5;
/** How long after the page has loaded the bundle may still start. */
const GRACE_MS = 3000;
/** The same for a page whose loading hangs. */
const PATIENCE_MS = 30_000;

const url = new Request((document.currentScript as HTMLElement).dataset.url as string).url;
/** A stash, which the remote appender sends on a later visit. */
const stashKey = `stowlog:${url} 1 early`;
const held: Failure[] = [];
let overflow = 0;
let timer: ReturnType<typeof setTimeout> | undefined;
let isTakenOver = false;

const withoutQuery = (address: unknown) => `${address}`.split(/[?#]/)[0];
const clip = (value: unknown) =>
  `${typeof value === 'string' ? value : attempt(() => JSON.stringify(value))}`
    .slice(0, MAX_TEXT)
    .replace(/[\p{Cs}]/gu, '');

const toRecord = ({ target, message, reason, error = reason, time }: Failure): WireRecord => {
  // An inline module has no `src`, and fails when one of its imports does.
  const isLoad = target !== window;
  const text = clip(
    isLoad
      ? `Failed to load <script> ${withoutQuery(target.src || location)}`
      : error?.stack
        ? `${error.name}: ${error.message}`
        : (message ?? error),
  );
  return {
    time: time as number,
    level: /ResizeObserver loop/.test(text) ? 'debug' : 'error',
    kind: error?.stack ? 'exception' : 'message',
    logger: `browser.${isLoad ? 'resource' : message ? 'uncaught' : 'rejection'}`,
    thread: 'main',
    message: text,
    error: error?.stack && { name: clip(error.name), message: clip(error.message), stack: clip(error.stack) },
  };
};

const changeStash = (change: (items: [number, WireChunk][]) => unknown[]) =>
  attempt(() => {
    localStorage[stashKey] = JSON.stringify(change(JSON.parse(localStorage[stashKey] ?? '[]')));
  });

const takeHeld = (): Failure[] => {
  if (overflow)
    held.push({ type: 'error', target: window, message: `Dropped ${overflow} records`, time: Date.now() });
  overflow = 0;
  return held.splice(0);
};

const send = (leaving?: Event): void => {
  if (!held.length) return;
  const chunk: WireChunk = {
    stream: `${Math.random()}`,
    seq: 0,
    context: { url: withoutQuery(location) as string },
    records: takeHeld().map(toRecord),
  };
  changeStash((items) => [[Date.now(), chunk], ...items].slice(0, MAX_STOWED_CHUNKS));
  fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ v: 1, sentAt: Date.now(), chunks: [chunk] }),
    redirect: 'manual',
    keepalive: !!leaving,
  }).then(
    (response) =>
      response.ok && changeStash((items) => items.filter((item) => item[1].stream !== chunk.stream)),
    () => {},
  );
};

const wait = (): void => {
  clearTimeout(timer);
  if (held.length) timer = setTimeout(send, document.readyState === 'complete' ? GRACE_MS : PATIENCE_MS);
};

const hold = (event: Event): void => {
  // Of the elements that fail to load, only a script can be why the app does not start.
  if (isTakenOver || (event.target !== window && (event.target as Element).localName !== 'script')) return;
  (event as Failure).time = Date.now();
  if (held.length >= MAX_HELD) overflow++;
  else if (held.push(event as Failure) === 1) wait();
};

addEventListener('error', hold, true);
addEventListener('unhandledrejection', hold);
addEventListener('load', wait);
addEventListener('pagehide', send);

(window as { stowlogEarly?: unknown }).stowlogEarly = async (
  listeners: Record<string, (event: Failure) => void>,
) => {
  isTakenOver = true;
  // `configure` may be the app's next statement.
  await 0;
  for (const event of takeHeld()) listeners[event.type]?.(event);
};
