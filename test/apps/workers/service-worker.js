import { configure } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import { remoteAppender } from 'stowlog/remote';

configure({ appenders: [remoteAppender({ url: '/logs' })] });
const handler = withLogging((request) => fetch(request), { requests: true });

addEventListener('fetch', (event) => {
  // Logging the page's own log requests would make noise.
  if (!event.request.url.endsWith('/logs')) event.respondWith(handler(event.request, event));
});
