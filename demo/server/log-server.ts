import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { ReceivedRecord } from 'stowlog/receiver';

const CLI = fileURLToPath(new URL('../../dist/server/cli.js', import.meta.url));

export interface LogServerStatus {
  isUp: boolean;
  /** The newest records, unless the server is down. */
  records?: ReceivedRecord[];
  /** Set when there are older ones. */
  next?: string | null;
}

export type LogServer = ReturnType<typeof createLogServer>;

/** Runs `stowlog serve` as a child process that can be stopped, and started again at the same address. */
export function createLogServer(flags: string[]) {
  const token = process.env.STOWLOG_ADMIN_TOKEN || randomBytes(24).toString('base64url');
  const env = { ...process.env, STOWLOG_ADMIN_TOKEN: token, STOWLOG_INGEST_TOKEN: undefined };
  let child: ChildProcessByStdio<null, Readable, Readable>;
  let origin = '';
  let isUp = false;
  let isClosed = false;
  let lastChange = Promise.resolve();

  /** Starts and stops take turns, however fast the switch is flipped. */
  function inTurn(change: () => Promise<void>): Promise<void> {
    const result = lastChange.then(change);
    lastChange = result.catch(() => {});
    return result;
  }

  async function launch(port: number): Promise<void> {
    if (isUp) return;
    if (isClosed) throw new Error('it was stopped');
    const args = [CLI, 'serve', '--host', '127.0.0.1', '--port', `${port}`, ...flags];
    child = spawn(process.execPath, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
    let complaint = '';
    child.stderr.on('data', (text: Buffer) => {
      if (isUp) process.stderr.write(text);
      else complaint += text;
    });
    origin = await new Promise<string>((resolve, reject) => {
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

  async function halt(): Promise<void> {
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
    start: (port = Number(new URL(origin).port)) => inTurn(() => launch(port)),
    stop: () => inTurn(halt),
    /** Stops it for good. */
    close() {
      isClosed = true;
      return inTurn(halt);
    },
    async status(): Promise<LogServerStatus> {
      if (!isUp) return { isUp };
      const headers = { Authorization: `Bearer ${token}` };
      // The server may go down meanwhile.
      const page: Omit<LogServerStatus, 'isUp'> = await fetch(`${origin}/api/records?limit=200`, { headers })
        .then((response) => response.json())
        .catch(() => ({}));
      return { isUp, ...page };
    },
  };
}
