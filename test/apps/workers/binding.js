import { env } from 'cloudflare:workers';
import { configure } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';

configure({
  appenders: [remoteAppender({ url: 'https://logs/', fetch: (url, init) => env.LOGS.fetch(url, init) })],
});
