import { script, styles } from 'stowlog:viewer';
import { Hono } from 'hono';
import { digest } from './secrets.js';

/** Only the viewer's own script and styles, and no way to turn a string into markup or code. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-3 -3 22 22">
<rect x="-3" y="-3" width="22" height="22" rx="6" fill="#0b7261"/>
<path d="M2.5 9v3a1.5 1.5 0 0 0 1.5 1.5h8a1.5 1.5 0 0 0 1.5-1.5V9M5.5 10.5h5M5.5 7h5M5.5 3.5h3"
 fill="none" stroke="#fff" stroke-width="1.5" stroke-linecap="round"/>
</svg>`;

const ASSETS = [
  { name: 'viewer.js', type: 'text/javascript', body: script },
  { name: 'viewer.css', type: 'text/css', body: styles },
  { name: 'icon.svg', type: 'image/svg+xml', body: ICON },
];

/** Addresses are relative, so that a proxy can mount the server under a path. */
const page = (version: string) => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>stowlog</title>
<link rel="icon" href="icon.svg?v=${version}">
<link rel="stylesheet" href="viewer.css?v=${version}">
<script type="module" src="viewer.js?v=${version}"></script>
<div id="app"></div>
<noscript>The viewer needs JavaScript.</noscript>
</html>
`;

/** The viewer's page and assets. They hold no data, so they need no login. */
export function viewerRoutes(): Hono {
  const html = page(digest(ASSETS.map(({ body }) => body).join()).toString('hex', 0, 6));
  const routes = new Hono().get('/', (context) =>
    context.html(html, 200, {
      'content-security-policy': POLICY,
      'cross-origin-opener-policy': 'same-origin',
    }),
  );
  for (const { name, type, body } of ASSETS) {
    const headers = {
      'content-type': `${type}; charset=utf-8`,
      'cache-control': 'max-age=31536000, immutable',
    };
    routes.get(`/${name}`, (context) => context.body(body, 200, headers));
  }
  return routes;
}
