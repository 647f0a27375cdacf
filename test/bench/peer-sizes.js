// The peers' sizes, by the method of size.js. The programs are bundled and never run.
import { gzipSync } from 'node:zlib';
import { bundleProgram } from './browser-rig.js';
import { installPeers } from './measure.js';

const programs = {
  loglevel: "import log from 'loglevel'; log.getLogger('app').warn('Hello');",
  consola: "import { consola } from 'consola'; consola.withTag('app').info('Hello');",
  pino: "import pino from 'pino'; pino().info('Hello');",
  LogTape: `
    import { configureSync, getConsoleSink, getLogger } from '@logtape/logtape';
    configureSync({ sinks: { console: getConsoleSink() }, loggers: [{ category: 'app', sinks: ['console'] }] });
    getLogger('app').info('Hello');`,
  'Sentry, bare client with the offline transport': `
    import { BrowserClient, defaultStackParser, getCurrentScope, logger, makeBrowserOfflineTransport,
      makeFetchTransport } from '@sentry/browser';
    const transport = makeBrowserOfflineTransport(makeFetchTransport);
    const dsn = 'http://key@127.0.0.1/1';
    const client = new BrowserClient({ dsn, transport, stackParser: defaultStackParser, integrations: [] });
    getCurrentScope().setClient(client);
    client.init();
    logger.info('Hello');`,
  'Sentry.init, with its defaults': `
    import { init } from '@sentry/browser';
    init({ dsn: 'http://key@127.0.0.1/1' });`,
  Faro: `
    import { initializeFaro } from '@grafana/faro-web-sdk';
    initializeFaro({ url: 'http://127.0.0.1/collect', app: { name: 'app' } }).api.pushLog(['Hello']);`,
};

installPeers();
const table = {};
for (const [name, program] of Object.entries(programs)) {
  table[name] = { bytes: gzipSync(await bundleProgram(program), { level: 9 }).length };
}
console.table(table);
