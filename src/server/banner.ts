import { escapeText } from '../core/text/escape-text.js';
import type { Options } from './options.js';
import type { RunningServer } from './serve.js';

/** What the server prints once it listens. A token that the operator chose is not repeated. */
export function banner({ url, store }: RunningServer, options: Options): string {
  const { adminToken, isTokenGenerated, ingestToken, origins } = options;
  const headers = ingestToken ? ", headers: { authorization: 'Bearer <STOWLOG_INGEST_TOKEN>' }" : '';
  return [
    `stowlog is listening on ${url}`,
    '',
    // A fragment is never sent to a server, so the token stays out of proxies' logs.
    `  Viewer   ${url}/${isTokenGenerated ? `#token=${adminToken}` : ''}`,
    `  Token    ${isTokenGenerated ? `${adminToken} (set STOWLOG_ADMIN_TOKEN to keep one)` : 'from STOWLOG_ADMIN_TOKEN'}`,
    `  Records  ${store.kind === 'otlp' ? 'forwarded to' : 'kept in'} ${store.location}`,
    `  Origins  ${origins.join(', ') || 'none: pages cannot send until you add --origin <your page’s origin>'}`,
    '',
    'Send records with:',
    '',
    "  import { configure, getLogger } from 'stowlog';",
    "  import { remoteAppender } from 'stowlog/remote';",
    '',
    `  configure({ appenders: [remoteAppender({ url: '${url}/logs'${headers} })] });`,
    "  getLogger('app').info('Hello');",
    '',
  ]
    .map(escapeText)
    .join('\n');
}
