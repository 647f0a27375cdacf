import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/server/cli.js', import.meta.url));

/** Runs `stowlog serve` as a child process that can be stopped, and started again at the same address. */
export function createLogServer(flags) {
  const token = process.env.STOWLOG_ADMIN_TOKEN || randomBytes(24).toString('base64url');
  const env = { ...process.env, STOWLOG_ADMIN_TOKEN: token, STOWLOG_INGEST_TOKEN: undefined };
  let child;
  let origin;
  let isUp = false;
  let isClosed = false;
  let lastChange = Promise.resolve();

  /** Starts and stops take turns, however fast the switch is flipped. */
  function inTurn(change) {
    const result = lastChange.then(change);
    lastChange = result.catch(() => {});
    return result;
  }

  async function launch(port) {
    if (isUp) return;
    if (isClosed) throw new Error('it was stopped');
    const args = [CLI, 'serve', '--host', '127.0.0.1', '--port', `${port}`, ...flags];
    child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let complaint = '';
    child.stderr.on('data', (text) => {
      if (isUp) process.stderr.write(text);
      else complaint += text;
    });
    origin = await new Promise((resolve, reject) => {
      createInterface(child.stdout).on('line', (line) => {
        const [address] = line.match(/http:\/\/127\.0\.0\.1:\d+/) ?? [];
        if (address) resolve(address);
      });
      child.on('error', reject).on('close', () => {
        isUp = false;
        reject(new Error(complaint.trim() || 'stowlog serve ended early'));
      });
    });
    isUp = true;
  }

  async function halt() {
    if (!isUp) return;
    child.kill('SIGTERM');
    await once(child, 'close');
  }

  return {
    get isUp() {
      return isUp;
    },
    get origin() {
      return origin;
    },
    get viewerUrl() {
      return `${origin}/#token=${encodeURIComponent(token)}`;
    },
    start: (port = new URL(origin).port) => inTurn(() => launch(port)),
    stop: () => inTurn(halt),
    /** Stops it for good. */
    close() {
      isClosed = true;
      return inTurn(halt);
    },
    /** The first page of `/api/records`, unless the server is down or goes down meanwhile. */
    async newestRecords() {
      if (!isUp) return undefined;
      return fetch(`${origin}/api/records?limit=200`, { headers: { Authorization: `Bearer ${token}` } })
        .then((response) => response.json())
        .catch(() => undefined);
    },
  };
}
