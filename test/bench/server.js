// Ingest, memory and queries of the built `stowlog serve` with the file store. This process makes the load.
// Settings: RECORDS (1,000,000), BATCH (200 records a request) and ROUNDS.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../support/source-aliases.js';
import { interleave, median, rounded } from './measure.js';

const RECORDS = Number(process.env.RECORDS ?? 1_000_000);
const BATCH = Number(process.env.BATCH ?? 200);
const CONNECTIONS = 16;
/** A stream is a page load. Its sender starts a new one after this many records. */
const STREAM_LENGTH = 1000;
const TOKEN = 'benchmark';

const COMMANDS = {
  // The limiter stays on, with a limit that one address cannot reach.
  stowlog: [`${root}dist/server/cli.js`, 'serve', '--port', '0', '--rate-limit', '1000000000', '--dir'],
  bare: [`${root}test/bench/bare-server.js`],
};

const RECORDS_JSON = JSON.stringify(
  Array.from({ length: BATCH }, (_, index) => ({
    time: 'NOW',
    level: index % 50 ? 'info' : 'error',
    kind: 'message',
    logger: 'shop.cart.Cart',
    thread: 'main',
    message: 'Added an item to the cart',
    fields: { sku: `A${index}`, quantity: index % 5, price: 19.99 },
  })),
).split('"NOW"');

async function withServer(name, use) {
  const dir = mkdtempSync(join(tmpdir(), 'stowlog-bench-'));
  const child = spawn(process.execPath, [...COMMANDS[name], dir], {
    env: { STOWLOG_ADMIN_TOKEN: TOKEN },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const agent = new Agent({ keepAlive: true });
  try {
    const [origin] = /http\S+/.exec(await once(child.stdout, 'data'));
    return await use({ origin, agent, pid: child.pid });
  } finally {
    agent.destroy();
    child.kill();
    await closed;
    rmSync(dir, { recursive: true });
  }
}

async function post({ origin, agent }, stream, seq) {
  const now = Date.now();
  const chunk = `{"stream":"${stream}","seq":${seq},"context":{"app":"shop","userId":42},"records":${RECORDS_JSON.join(now)}}`;
  const upload = request(`${origin}/logs`, {
    method: 'POST',
    agent,
    headers: { 'content-type': 'application/json' },
  });
  const [response] = await once(upload.end(`{"v":1,"sentAt":${now},"chunks":[${chunk}]}`), 'response');
  await once(response.resume(), 'end');
  if (response.statusCode !== 200) throw new Error(`/logs answered ${response.statusCode}`);
}

/** Sends until `isEnough(records sent)`. */
async function load(server, isEnough) {
  let sent = 0;
  let slowestMs = 0;
  async function keepSending() {
    for (let stream, seq = STREAM_LENGTH; !isEnough(sent); seq += BATCH) {
      if (seq >= STREAM_LENGTH) [stream, seq] = [crypto.randomUUID().slice(-16), 0];
      sent += BATCH;
      const ms = await timed(() => post(server, stream, seq));
      slowestMs = Math.max(slowestMs, ms);
    }
  }
  const ms = await timed(() => Promise.all(Array.from({ length: CONNECTIONS }, keepSending)));
  return { sent, perSecond: (sent / ms) * 1000, slowestMs };
}

async function timed(run) {
  const start = performance.now();
  await run();
  return performance.now() - start;
}

async function query({ origin }, path) {
  const response = await fetch(`${origin}/api/${path}`, { headers: { authorization: `Bearer ${TOKEN}` } });
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

/** The peak of resident memory so far where the system keeps it, and elsewhere the present figure. */
function megabytes({ pid }) {
  const status = `/proc/${pid}/status`;
  const kibibytes = existsSync(status)
    ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]
    : execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`]);
  return (Number(kibibytes) * 1024) / 1e6;
}

async function checkpoint(server, expected) {
  const { buckets } = await query(server, 'histogram');
  const stored = buckets
    .flatMap(({ counts }) => Object.values(counts))
    .reduce((sum, count) => sum + count, 0);
  if (stored !== expected) throw new Error(`${stored} of ${expected} records were stored`);
  const pageMs = [];
  while (pageMs.length < 9) pageMs.push(await timed(() => query(server, 'records')));
  const searchMs = await timed(() => query(server, 'records?q=absent'));
  return { 'peak MB': megabytes(server), 'newest page ms': median(pageMs), 'full search ms': searchMs };
}

/** Ingest while one search reads every stored record. */
async function duringSearch(server, filter) {
  let isSearching = true;
  const search = timed(() => query(server, `records?${filter}`)).finally(() => {
    isSearching = false;
  });
  const [ms, { perSecond, slowestMs }] = await Promise.all([search, load(server, () => !isSearching)]);
  return {
    'search ms': ms,
    'records/s': perSecond,
    'slowest ack ms': slowestMs,
    'peak MB': megabytes(server),
  };
}

function print(title, rows) {
  const round = (row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, rounded(value)]));
  console.log(title);
  console.table(Object.fromEntries(Object.entries(rows).map(([name, row]) => [name, round(row)])));
}

const rates = await interleave(Object.keys(COMMANDS), (name) =>
  withServer(name, async (server) => {
    await load(server, (sent) => sent >= RECORDS / 20);
    const { perSecond, slowestMs } = await load(server, (sent) => sent >= RECORDS / 4);
    return { 'records/s': perSecond, 'slowest ack ms': slowestMs };
  }),
);
for (const row of Object.values(rates)) row['of bare'] = row['records/s'] / rates.bare['records/s'];
print(`Ingest with sync, ${BATCH} records a request on ${CONNECTIONS} connections`, rates);

await withServer('stowlog', async (server) => {
  const sizes = {};
  let stored = 0;
  for (const size of [RECORDS / 10, RECORDS / 2, RECORDS]) {
    stored += (await load(server, (sent) => stored + sent >= size)).sent;
    sizes[`${stored} records`] = await checkpoint(server, stored);
  }
  print('As the store grows', sizes);
  print('Ingest during a search through everything', {
    'a word that no record has': await duringSearch(server, 'q=absent'),
    // Each line holds the value's text, so each has to be parsed.
    'a near miss on every record': await duringSearch(server, 'field.sku=shop'),
  });
});
