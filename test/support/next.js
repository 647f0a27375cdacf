import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { promisify } from 'node:util';
import { vi } from 'vitest';
import { root } from './source-aliases.js';

const NEXT = `${root}test/apps/node_modules/next/dist/bin/next`;

/** Builds an app of test/apps for production, and serves it on loopback. `output()` is all that Next.js printed. */
export async function startNext(name, { port, logUrl, cleanUp }) {
  const cwd = `${root}test/apps/${name}`;
  const env = {
    ...process.env,
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    NEXT_PUBLIC_LOG_URL: logUrl,
  };
  rmSync(`${cwd}/.next`, { recursive: true, force: true });
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [NEXT, 'build'], { cwd, env });

  let output = stdout + stderr;
  const child = spawn(process.execPath, [NEXT, 'start', '-H', '127.0.0.1', '-p', port], { cwd, env });
  const closed = once(child, 'close');
  cleanUp(() => child.kill('SIGKILL') && closed);
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  const origin = `http://127.0.0.1:${port}`;
  await vi.waitFor(() => fetch(`${origin}/favicon.ico`), { timeout: 60_000 });
  return { origin, output: () => output };
}
