import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { listen } from './listen.js';

const ELSEWHERE = `<!doctype html><title>Elsewhere</title><body onload="fetch('/loaded')">`;

/** The records of a wire batch, each with its id and context. */
export const recordsOf = ({ chunks }) =>
  chunks.flatMap(({ stream, seq, context, records }) =>
    records.map((record, index) => ({ ...record, context, id: `${stream}:${seq + index}` })),
  );

/**
 * A real server that keeps what is posted to it, and misbehaves on demand. It also serves `files`.
 *
 * Set `behave` to a function of the request. It returns a status, `{ status, headers }`, `reset`, `hang`, or
 * `lose` to store the batch and then break the connection. A batch is stored when the status is 2xx.
 */
export async function startEndpoint(files = {}) {
  const endpoint = {
    behave: () => 200,
    /** Whether a page other than those in `files` has loaded. */
    wentElsewhere: false,
    /** Every POST, answered or not. */
    requests: [],
    /** Every record that was stored, repeats included. */
    received: [],
    /** The reports of drops that were stored, by id. */
    reports: new Map(),
    unique: () => [...new Map(endpoint.received.map((record) => [record.id, record])).values()],
    messages: () => endpoint.unique().map((record) => record.message),
    reportedDrops(reason) {
      return [...endpoint.reports.values()].reduce((sum, dropped) => sum + (dropped[reason] ?? 0), 0);
    },
  };

  function store(batch) {
    endpoint.received.push(...recordsOf(batch));
    for (const { stream, seq, dropped } of batch.chunks)
      if (dropped) endpoint.reports.set(`${stream}:${seq}`, dropped);
  }

  async function answerPost(incoming, response, path) {
    const raw = await buffer(incoming);
    const text = incoming.headers['content-encoding'] === 'gzip' ? gunzipSync(raw) : raw;
    const batch = JSON.parse(text);
    const { headers } = incoming;
    const request = { path, headers, batch, records: recordsOf(batch), bytes: text.length, time: Date.now() };
    endpoint.requests.push(request);

    const behaviour = await endpoint.behave(request);
    const status = behaviour.status ?? behaviour;
    if (status === 'lose' || status < 300) store(batch);
    if (status === 'lose' || status === 'reset') incoming.socket.resetAndDestroy();
    else if (status !== 'hang') response.writeHead(status, behaviour.headers).end();
  }

  const { origin } = await listen((incoming, response) => {
    const { pathname } = new URL(incoming.url, 'http://localhost');
    response.setHeader('access-control-allow-origin', '*');
    response.setHeader('access-control-allow-headers', '*');
    if (incoming.method === 'POST' && pathname.startsWith('/logs')) {
      // A page that leaves breaks its uploads off.
      answerPost(incoming, response, pathname).catch(() => response.destroy());
    } else if (pathname !== '/hang') {
      if (pathname === '/loaded') endpoint.wentElsewhere = true;
      response.setHeader(
        'content-type',
        pathname.endsWith('.js') ? 'text/javascript' : 'text/html; charset=utf-8',
      );
      response.end(files[pathname] ?? ELSEWHERE);
    }
  });
  return Object.assign(endpoint, { origin, url: `${origin}/logs` });
}
