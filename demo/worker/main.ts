// Runs worker.ts in workerd beside a receiver, both on loopback, and prints what the receiver gets.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';
import { simpleLayout } from 'stowlog';
import { toNodeListener } from 'stowlog/node';
import { createReceiver } from 'stowlog/receiver';

const token = randomUUID();
const layout = simpleLayout();
const receiver = createReceiver({
  sink: (records) => console.log(records.map(layout).join('\n')),
  authorize: ({ headers }) => headers.get('authorization') === `Bearer ${token}`,
});
const server = createServer(toNodeListener(receiver)).listen(0, '127.0.0.1');
await once(server, 'listening');
const { port } = server.address() as AddressInfo;

const { outputFiles } = await build({
  entryPoints: [fileURLToPath(new URL('worker.ts', import.meta.url))],
  bundle: true,
  format: 'esm',
  external: ['cloudflare:*', 'node:*'],
  write: false,
});

const worker = new Miniflare({
  modules: outputFiles.map(({ text }) => ({ type: 'ESModule', path: 'worker.js', contents: text })),
  compatibilityDate: '2026-04-01',
  compatibilityFlags: ['nodejs_als'],
  bindings: { LOG_URL: `http://127.0.0.1:${port}/logs`, LOG_TOKEN: token },
  host: '127.0.0.1',
  cf: false,
});

const { origin } = await worker.ready;
console.log(`The Worker is at ${origin}\n\n  curl ${origin}/order\n  curl ${origin}/fail\n`);
