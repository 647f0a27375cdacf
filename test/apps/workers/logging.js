import { env } from 'cloudflare:workers';
import { AsyncLocalStorage } from 'node:async_hooks';
import { configure } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';

configure({
  contextStorage: new AsyncLocalStorage(),
  appenders: [remoteAppender({ url: env.LOG_URL, headers: { authorization: `Bearer ${env.LOG_TOKEN}` } })],
});
