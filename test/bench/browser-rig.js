import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from '../support/source-aliases.js';

/** Every benchmark message has this form, so that records can be counted in any library's format. */
const MESSAGE = /Added item \d+\./g;

export async function bundleProgram(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: `${root}test/bench/peers` },
    alias: { stowlog: `${root}dist/esm/core/index.js`, 'stowlog/remote': `${root}dist/esm/remote/index.js` },
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** Serves a page that runs `script`, and counts what the page posts. Each call is a new origin. */
export async function startSite(script) {
  const site = { status: 200, bytes: 0, messages: new Set() };
  const server = createServer(async (request, response) => {
    if (request.url === '/app.js') return response.end(script);
    if (request.method !== 'POST') {
      return response.writeHead(200, { 'content-type': 'text/html' }).end('<script src="/app.js"></script>');
    }
    const body = await buffer(request).catch(() => '');
    if (site.status === 200 && body.length) {
      site.bytes += body.length;
      const text = `${request.headers['content-encoding'] === 'gzip' ? gunzipSync(body) : body}`;
      for (const message of text.match(MESSAGE) ?? []) site.messages.add(message);
    }
    response.writeHead(site.status, { 'accept-encoding': 'gzip' }).end('{}');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  return Object.assign(site, {
    origin: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
    /** Resolves when `count` records have arrived, or when none has for `patienceMs`. */
    async receive(count, patienceMs = 8000) {
      for (
        let size = 0, lastNews = Date.now();
        site.messages.size < count && Date.now() - lastNews < patienceMs;
      ) {
        await new Promise((resolve) => setTimeout(resolve, 5));
        if (site.messages.size > size) [size, lastNews] = [site.messages.size, Date.now()];
      }
    },
  });
}
