import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { vi } from 'vitest';
import { findProgram } from './find-program.js';
import { quietPort } from './quiet-port.js';

const DEBIAN_PATH = '/usr/sbin/clickhouse-server';
const PASSWORD = 'p@ss';

const config = (folder, port) => `<yandex>
  <logger><level>error</level><console>1</console></logger>
  <listen_host>127.0.0.1</listen_host>
  <http_port>${port}</http_port>
  <path>${folder}/</path>
  <timezone>Pacific/Auckland</timezone>
  <mark_cache_size>268435456</mark_cache_size>
  <users_config>config.xml</users_config>
  <profiles><default/></profiles>
  <quotas><default/></quotas>
  <users><default>
    <password>${PASSWORD}</password>
    <networks><ip>127.0.0.1</ip></networks>
    <profile>default</profile>
    <quota>default</quota>
  </default></users>
</yandex>`;

/** Starts a ClickHouse of the tests' own on loopback. It has a password, and a time zone far from UTC. */
export async function startClickHouse() {
  const program = findProgram('CLICKHOUSE_BIN', ['clickhouse-server']) ?? DEBIAN_PATH;
  if (!existsSync(program)) throw new Error('Install clickhouse-server, or name it in CLICKHOUSE_BIN.');
  const folder = mkdtempSync(join(tmpdir(), 'stowlog-clickhouse-'));
  const port = await quietPort();
  writeFileSync(join(folder, 'config.xml'), config(folder, port));
  let running;
  let databases = 0;

  async function sql(body, database = 'default') {
    const response = await fetch(`http://127.0.0.1:${port}/?database=${database}`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`default:${PASSWORD}`)}` },
      body,
    });
    const text = await response.text();
    if (!response.ok) throw new Error(text);
    return text.trim();
  }

  async function start() {
    const child = spawn(program, [`--config-file=${folder}/config.xml`], { cwd: folder, stdio: 'ignore' });
    running = { child, closed: once(child, 'close') };
    await vi.waitFor(() => sql('SELECT 1'), { timeout: 50_000 });
  }

  async function kill() {
    running.child.kill('SIGKILL');
    await running.closed;
  }

  async function remove() {
    await kill();
    rmSync(folder, { recursive: true, force: true });
  }

  await start().catch((error) => remove().then(() => Promise.reject(error)));
  return {
    start,
    kill,
    remove,
    /** A new, empty database: the flags that point a server at it, and a way to query it. */
    async createDatabase() {
      const name = `test_${++databases}`;
      await sql(`CREATE DATABASE ${name}`);
      const url = `http://default:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/${name}`;
      return { args: ['--clickhouse', url], sql: (body) => sql(body, name) };
    },
  };
}
