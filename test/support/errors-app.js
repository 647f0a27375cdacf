// The app of the error tests, in a page or a worker. What goes wrong is written here, because browsers treat
// code that a driver injects differently: it has no origin, and the CSP does not hold for it.
import { configure, flush, getLogger, setContext, simpleLayout } from 'stowlog';
import { captureConsole, captureErrors, pageContext } from 'stowlog/browser';
import { flightRecorder, redact, throttle } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';
import { awkwardValues, hugeValues, logCalls } from './awkward-values.js';

const log = getLogger('app');
const failures = [];
const printed = [];
const seenByApp = [];
let stopCapture;

function start({ page, throttling } = {}) {
  const layout = simpleLayout();
  configure({
    level: 'debug',
    context: { app: 'shop', version: '1.4.0' },
    processors: [pageContext(page), ...(throttling ? [throttle(throttling)] : []), redact()],
    appenders: [
      (record) => printed.push(layout(record)),
      flightRecorder({}, remoteAppender({ url: '/logs', interval: 20 })),
    ],
    onError: (error) => failures.push(`${error}`),
  });
  stopCapture = captureErrors();
}

function add(tag, properties) {
  const element = Object.assign(document.createElement(tag), properties);
  const settled = new Promise((resolve) => Object.assign(element, { onload: resolve, onerror: resolve }));
  document.body.append(element);
  return { element, settled };
}

function checkOut() {
  throw Object.assign(new TypeError('No cart', { cause: new RangeError('No session') }), { code: 'E1' });
}

const reasons = {
  error: () => new RangeError('Too many'),
  string: () => 'Out of stock',
  object: () => ({ status: 503 }),
  event: () => new ProgressEvent('timeout'),
  response: () => ({ name: 'HttpErrorResponse', message: 'Not found', status: 404 }),
  nothing: () => undefined,
  function: () => Object.defineProperty(() => log.info('Called'), 'name', { value: 'retry' }),
  revoked: awkwardValues['a revoked Proxy'],
};

function pageValues(otherOrigin) {
  const frame = add('iframe', { src: `${otherOrigin}/blank` });
  const button = add('button', { id: 'pay' }).element;
  button.__reactFiber$1 = { stateNode: button, memoizedProps: { cardNumber: '4242' } };
  const form = add('form', { innerHTML: '<input name="id"><input name="nodeName" value="4242">' }).element;
  const data = new FormData();
  data.append('size', 'S');
  data.append('size', 'M');
  data.append('password', 'hunter2');
  const click = new MouseEvent('click');
  button.dispatchEvent(click);
  const values = {
    window,
    document,
    'document.all': document.all,
    'a cross-origin frame': frame.element.contentWindow,
    'a node with framework state': button,
    'a form whose inputs shadow its properties': form,
    'a NodeList': document.querySelectorAll('button'),
    'a Request': new Request(`${otherOrigin}/orders`, { method: 'POST' }),
    Headers: new Headers({ accept: 'text/plain', authorization: 'Basic YTpi' }),
    FormData: data,
    'an event': click,
    'a File': new File(['abc'], 'a.txt'),
    localStorage,
  };
  return frame.settled.then(() => values);
}

const scenes = {
  throwError: checkOut,
  throwValue(name) {
    throw reasons[name]();
  },
  reject: (name) => void Promise.reject(reasons[name]()),
  rejectFrom(scripts) {
    const stack = ['Error: Failed', ...scripts.map((script) => `    at run (${script}:1:23)`)].join('\n');
    Promise.reject(Object.assign(new Error('Failed'), { stack }));
  },
  importChunk: (url) => void import(url),
  addElement: add,
  evaluateText: () => new Function('')(),
  startWorker: () => new Worker('/app.js', { name: 'prices' }),

  resizeInObserver() {
    const { element } = add('div', {});
    const observer = new ResizeObserver(() => {
      element.style.height = `${element.offsetHeight + 1}px`;
    });
    addEventListener('error', () => observer.disconnect());
    observer.observe(element);
  },

  failAfterSteps() {
    log.debug('Opened the cart');
    log.debug('Paying', { headers: { Authorization: 'Bearer hunter2' } });
    throw new Error('POST https://ann:hunter2@pay.example/ failed');
  },

  async logForeignErrors() {
    const { element, settled } = add('iframe', { src: '/blank' });
    await settled;
    const realm = element.contentWindow;
    const members = [new realm.TypeError('One'), new realm.DOMException('Two', 'AbortError')];
    log.error({ attempt: 1 }, new realm.AggregateError(members, 'Both failed', { cause: 503 }));
  },

  async logPlatformValues() {
    const { element, settled } = add('audio', { src: '/missing.ogg', preload: 'auto' });
    stopCapture();
    await settled;
    log.info({
      close: new CloseEvent('close', { code: 4001, reason: 'Kicked' }),
      failure: new ErrorEvent('error', { message: 'Broke', lineno: 3, error: new RangeError('Broke') }),
      key: new KeyboardEvent('keydown', { key: 'h' }),
      storage: new StorageEvent('storage', { key: 'token', newValue: 'hunter2' }),
      aborted: new DOMException('Stopped', 'AbortError'),
      instant: globalThis.Temporal?.Instant.from('2020-01-01T00:00:00Z') ?? null,
      both: globalThis.SuppressedError && new SuppressedError(new Error('Closing'), new Error('Using')),
    });
    log.errorException(element.error);
  },

  async logValues(otherOrigin) {
    const values = await pageValues(otherOrigin);
    for (const [name, make] of Object.entries({ ...awkwardValues, ...hugeValues })) values[name] = make();
    for (const [name, value] of Object.entries(values)) {
      for (const [place, call] of Object.entries(logCalls)) call(getLogger(name, { instance: place }), value);
      // The outbox is bounded, and some of these records are as large as a record can be.
      await flush();
    }
    log.info('Done', { count: Object.keys(values).length });
  },
};

Object.assign(globalThis, {
  start,
  log,
  flush,
  setContext,
  captureConsole,
  captureErrors,
  failures,
  printed,
  seenByApp,
  stop: () => stopCapture(),
  play: (scene, ...args) => void setTimeout(() => scenes[scene](...args)),
  onerror: (message) => void seenByApp.push(message),
  onunhandledrejection: (event) => void seenByApp.push(event.type),
});

if (!globalThis.document) {
  start();
  globalThis.play('reject', 'error');
  globalThis.play('throwError');
}
