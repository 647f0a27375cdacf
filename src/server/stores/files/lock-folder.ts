import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError } from '../../errors.js';

const LOCK_NAME = /^\.lock-[\da-f]{8}$/;
/** A socket's whole path may have 103 bytes on macOS, and is silently cut short beyond that. */
const MAX_FOLDER_BYTES = 85;
/** How file systems that cannot hold a socket say so: network shares, and folders shared with a VM. */
const NO_SOCKETS = ['ENOTSUP', 'EOPNOTSUPP', 'EPERM', 'EINVAL'];

type Unlock = () => Promise<void>;

async function listenAt(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).listen(path);
  await once(server, 'listening');
  return server.unref();
}

async function isHeld(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return codeOf(error) !== 'ECONNREFUSED' && codeOf(error) !== 'ENOENT';
  } finally {
    socket.destroy();
  }
}

async function withShortPath<Result>(
  folder: string,
  use: (path: string) => Promise<Result>,
): Promise<Result> {
  if (Buffer.byteLength(folder) <= MAX_FOLDER_BYTES) return use(folder);
  const scratch = await mkdtemp(join(tmpdir(), 'stowlog-'));
  try {
    await symlink(folder, join(scratch, 'dir'));
    return await use(join(scratch, 'dir'));
  } finally {
    await rm(scratch, { recursive: true });
  }
}

/** Each contender listens first and looks for rivals second, so two can never both find themselves alone. */
const lockWithSocket = (folder: string): Promise<Unlock | undefined> =>
  withShortPath(folder, async (path) => {
    const own = `.lock-${randomBytes(4).toString('hex')}`;
    const server = await listenAt(join(path, own));
    const unlock = () => {
      server.close();
      return rm(join(folder, own), { force: true });
    };
    for (const name of await readdir(folder)) {
      if (!LOCK_NAME.test(name) || name === own) continue;
      if (await isHeld(join(path, name))) return unlock().then(() => undefined);
      await rm(join(folder, name), { force: true });
    }
    return unlock;
  });

async function tryLock(folder: string): Promise<Unlock | undefined> {
  const alias = `stowlog-${createHash('sha256').update(folder).digest('hex').slice(0, 16)}`;
  try {
    if (process.platform !== 'win32') return await lockWithSocket(folder);
    const pipe = await listenAt(`\\\\.\\pipe\\${alias}`);
    return async () => void pipe.close();
  } catch (error) {
    if (codeOf(error) === 'EADDRINUSE') return undefined;
    if (!NO_SOCKETS.includes(codeOf(error) ?? '')) throw error;
    await mkdir(join(tmpdir(), alias), { recursive: true });
    return lockWithSocket(join(tmpdir(), alias));
  }
}

/**
 * Makes the folder if need be and keeps other servers out of it. The lock is a listening socket, so it ends
 * with its process. A process id in a file would not do: ids are reused, and in containers they are all 1.
 */
export async function lockFolder(folder: string): Promise<Unlock> {
  await mkdir(folder, { recursive: true }).catch((cause) => {
    throw new Error('--dir needs a folder', { cause });
  });
  const unlock = await tryLock(await realpath(folder));
  if (!unlock)
    throw new InputError(`another stowlog server is using ${folder}; stop it or choose another --dir`);
  return unlock;
}
