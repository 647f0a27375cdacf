import type { AnchorHTMLAttributes } from 'preact';
import { go } from '../data/route.js';

/** A link within the viewer. It is a real one, so it can be copied or opened in a new tab. */
export function Link(props: AnchorHTMLAttributes<HTMLAnchorElement> & { href: string }) {
  function follow(event: MouseEvent) {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    go(props.href);
  }
  return <a {...props} href={props.href} onClick={follow} />;
}
