import type { Endpoint } from '../endpoint.js';

/** Shorter than the remote appender's patience, so that it hears 503 instead of nothing. */
const WRITE_TIMEOUT_MS = 15_000;

/** ClickHouse's HTTP interface. */
export interface Connection {
  /** Runs a statement. `rows` are the data of an `INSERT … FORMAT JSONEachRow`. */
  execute(sql: string, rows?: Buffer<ArrayBuffer>): Promise<void>;
  /** 64-bit integers come back as text. */
  select<Row>(sql: string, signal?: AbortSignal): Promise<Row[]>;
}

/** Any text as an SQL expression. Hexadecimal has no quoting rules to get wrong, and old versions lack parameters. */
export const literal = (text: string): string => `unhex('${Buffer.from(text).toString('hex')}')`;

/** The address's path names the database. Its query holds settings for every statement. */
export function connect({ url, headers }: Endpoint): Connection {
  const base = new URL(url.origin + url.search);
  const database = url.pathname.replaceAll('/', '');
  if (database) base.searchParams.set('database', database);
  // Otherwise a query that fails midway has already answered 200.
  base.searchParams.set('wait_end_of_query', '1');

  async function post(target: URL, body: BodyInit, signal = AbortSignal.timeout(WRITE_TIMEOUT_MS)) {
    const response = await fetch(target, { method: 'POST', headers, body, signal, redirect: 'error' });
    const text = await response.text();
    if (!response.ok) throw new Error(`ClickHouse answered ${response.status}: ${text.trim()}`);
    return text;
  }

  return {
    async execute(sql, rows) {
      const target = new URL(base);
      if (rows) target.searchParams.set('query', sql);
      await post(target, rows ?? sql);
    },
    async select(sql, signal) {
      const lines = (await post(base, `${sql} FORMAT JSONEachRow`, signal)).split('\n');
      return lines.filter(Boolean).map((line) => JSON.parse(line));
    },
  };
}
