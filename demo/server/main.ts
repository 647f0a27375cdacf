// Runs the demo: its pages, and the real `stowlog serve` that they log to. All that it writes goes when it stops.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startApiLogging } from '../tea-shop/api.ts';
import { buildPages } from './build-pages.ts';
import { createLogServer, type LogServer } from './log-server.ts';
import { servePages } from './page-server.ts';

const DEFAULT_PORT = 4690;

const port = Number(process.env.PORT || DEFAULT_PORT);
if (!Number.isInteger(port) || port < 0 || port > 65_535) {
  console.error(`PORT must be a number from 0 to 65535, not "${process.env.PORT}".`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), 'stowlog-demo-'));
const pageFolder = join(folder, 'page');
const logFolder = join(folder, 'logs');
let logServer: LogServer | undefined;

async function stop(exitCode: number): Promise<never> {
  await logServer?.close();
  rmSync(folder, { recursive: true, force: true });
  process.exit(exitCode);
}

async function listen(server: Server): Promise<string> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw error;
    console.log(`Port ${port} is busy, so the demo takes another.`);
    await once(server.listen(0, '127.0.0.1'), 'listening');
  }
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function prepare(server: LogServer): Promise<void> {
  await server.start(port && port + 1).catch(() => server.start(0));
  startApiLogging(`${server.origin}/logs`);
  await buildPages(pageFolder, server.origin);
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(0));
// npm runs this script through a shell, which dies of a signal sent to npm without passing it on.
if (process.env.npm_lifecycle_event === 'start') {
  const shell = process.ppid;
  setInterval(() => process.ppid === shell || stop(0), 500);
}

try {
  mkdirSync(pageFolder);
  // The page's origin has to be known first, because the log server lets in only the origins it is given.
  const pageServer = createServer();
  const origin = await listen(pageServer);
  logServer = createLogServer(['--dir', logFolder, '--origin', origin, '--source-maps', pageFolder]);

  const ready = prepare(logServer);
  pageServer.on('request', servePages({ folder: pageFolder, logServer, ready }));
  await ready;

  console.log(`
  Demo    ${origin}/
  Viewer  ${logServer.viewerUrl}
  Files   ${logFolder}

  Ctrl+C stops the demo and deletes its records.
`);
} catch (error) {
  console.error(`The demo could not start: ${(error as Error).message}`);
  await stop(1);
}
