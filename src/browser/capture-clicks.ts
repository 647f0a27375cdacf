import { getLogger } from '../core/logger/get-logger.js';
import { attempt } from '../core/support/attempt.js';
import { host } from '../core/support/host.js';
import { onlyOne } from '../core/support/only-one.js';
import { describeNode } from '../core/values/describe.js';
import { overhear } from './patch.js';

/** What a user means to click, where the pointer may be on an icon inside it. */
const CONTROL = 'a,button,input,select,textarea,label,summary,[role],[data-log]';

function logClick(event: Event): void {
  // The path leads through shadow roots, and ends in the document and the window.
  const path = (event.composedPath() as Element[]).filter((node) => node.matches);
  const element = (path.find((node) => node.matches(CONTROL)) ?? path[0]) as Element;
  const name = path.map((node) => node.getAttribute('data-log')).find((each) => each);
  getLogger('browser.click').debug(`Clicked ${describeNode(element as never)} ${name ?? ''}`.trim(), {
    tag: element.localName,
    id: element.getAttribute('id'),
    role: element.getAttribute('role'),
    name: name ?? null,
  });
}

/**
 * Logs each click to `browser.click` at Debug, with the element's tag, id and role and the nearest `data-log`
 * attribute. It never reads text or a typed value. A second call replaces the first.
 *
 * @returns A function that stops it.
 */
export function captureClicks(): () => void {
  // A form's inputs can hide its methods, and a click can be dispatched at the window.
  return onlyOne('clicks', () =>
    host.document ? [overhear({ click: (event) => attempt(() => logClick(event)) })] : [],
  );
}
