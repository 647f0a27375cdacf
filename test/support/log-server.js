import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root } from './source-aliases.js';

export const CLI = `${root}dist/server/cli.js`;
export const ADMIN_TOKEN = 'admin-token-for-tests';

/** The environment without the developer's own server settings. */
export const cleanEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('STOWLOG_')),
);

function tempFolder(cleanUp) {
  const dir = mkdtempSync(join(tmpdir(), 'stowlog-logs-'));
  cleanUp(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** A wire batch of one chunk. Each record needs only what differs from a plain info message. */
export const batchOf = (records, { sentAt = Date.now(), ...chunk } = {}) => ({
  v: 1,
  sentAt,
  chunks: [
    {
      stream: crypto.randomUUID(),
      seq: 0,
      ...chunk,
      records: records.map((record) => ({
        time: sentAt,
        level: 'info',
        kind: 'message',
        logger: 'app',
        thread: 'main',
        message: 'Hello',
        ...record,
      })),
    },
  ],
});

/**
 * Starts the built `stowlog serve` on a free loopback port, until the test ends. `launcher` is a command to
 * start it through. For a server that a whole file shares, `cleanUp` is handed the functions that undo it.
 */
export async function startLogServer({
  cleanUp = onTestFinished,
  dir = tempFolder(cleanUp),
  args = [],
  env,
  launcher = [],
} = {}) {
  const [command, ...rest] = [
    ...launcher,
    process.execPath,
    CLI,
    'serve',
    '--port',
    '0',
    '--dir',
    dir,
    ...args,
  ];
  const child = spawn(command, rest, { env: { ...cleanEnv, STOWLOG_ADMIN_TOKEN: ADMIN_TOKEN, ...env } });
  const closed = once(child, 'close');
  /** Resolves to the exit code. */
  const stop = async (signal = 'SIGTERM') => {
    child.kill(signal);
    return (await closed)[0];
  };
  cleanUp(() => stop('SIGKILL'));

  let output = '';
  const origin = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        const address = /listening on (\S+)\n/.exec(output)?.[1];
        if (address) resolve(address);
      });
    }
    closed.then(() => reject(new Error(`The server did not start: ${output}`)), reject);
  });

  /** Fetches `/api/<path>` as the admin. */
  const request = (path, { method, body } = {}) =>
    fetch(`${origin}/api/${path}`, {
      method: method ?? (body ? 'POST' : 'GET'),
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });

  const parsed = async (response) => {
    if (!response.ok) throw new Error(`${response.url} answered ${response.status} ${await response.text()}`);
    return response.json();
  };

  /** Posts a wire batch, and resolves to the response. */
  const post = (batch, headers) =>
    fetch(`${origin}/logs`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify(batch),
    });

  /** The answer to `GET /api/<path>`. Throws on a refusal. */
  const get = (path, query) => request(`${path}?${new URLSearchParams(query)}`).then(parsed);

  return {
    origin,
    dir,
    token: ADMIN_TOKEN,
    output: () => output,
    stop,
    request,
    post,
    get,
    /** Stores records, given as for `batchOf`. Throws on a refusal. */
    send: (records, chunk) => post(batchOf(records, chunk)).then(parsed),
    /** Every record that passes the filter, newest first, through all pages. */
    async all(query) {
      const records = [];
      for (let cursor = ''; cursor !== null; ) {
        const page = await get('records', { limit: 1000, ...query, cursor });
        records.push(...page.records);
        cursor = page.next;
      }
      return records;
    },
  };
}
