import { configure } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';

configure({
  context: { app: 'shop' },
  contextStorage: new AsyncLocalStorage(), // a global in Next.js
  appenders: [remoteAppender({ url: process.env.NEXT_PUBLIC_LOG_URL })],
});
