import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const FILES = new Map([
  ['/', ['index.html', 'text/html']],
  ['/main.js', ['main.js', 'text/javascript']],
  ['/main.js.map', ['main.js.map', 'application/json']],
  ['/styles.css', ['styles.css', 'text/css']],
  ['/icon.svg', ['icon.svg', 'image/svg+xml']],
]);

/** Bundles and minifies the page as a real app would be, so that the viewer has stacks to map. */
export async function buildPage(folder, logServerOrigin) {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('page', import.meta.url)),
    entryPoints: ['index.html', 'icon.svg', 'main.js', 'styles.css'],
    loader: { '.html': 'copy', '.svg': 'copy' },
    define: { LOG_SERVER: JSON.stringify(logServerOrigin) },
    bundle: true,
    format: 'esm',
    minify: true,
    sourcemap: true,
    // Nothing is written here, but the map names its sources from this folder.
    outdir: '../..',
    write: false,
  });
  for (const { path, contents } of outputFiles) await writeFile(join(folder, basename(path)), contents);
}

/** Serves the page, and what a page cannot do by itself: stop the log server, and read it as its admin. */
export function servePage({ folder, logServer, ready }) {
  async function answer({ method, url, headers }) {
    // Another site can point its own name at this address, and would then be handed the admin token.
    if (!/^127\.0\.0\.1(:\d+)?$/.test(headers.host)) {
      const location = `http://127.0.0.1:${new URL(`http://${headers.host}`).port}/`;
      return { status: 302, headers: { location } };
    }
    const { pathname, search } = new URL(url, `http://${headers.host}`);
    await ready;

    switch (`${method} ${pathname}`) {
      case 'PUT /log-server':
        await logServer.start();
        return { status: 204 };
      case 'DELETE /log-server':
        await logServer.stop();
        return { status: 204 };
      case 'GET /log-server': {
        const page = await logServer.newestRecords();
        return { type: 'application/json', body: JSON.stringify({ isUp: logServer.isUp, ...page }) };
      }
      case 'GET /viewer':
        return { status: 302, headers: { location: logServer.viewerUrl.replace('#', `${search}#`) } };
    }

    const [file, type] = FILES.get(pathname) ?? [];
    return file ? { type, body: await readFile(join(folder, file)) } : { status: 404, body: 'Not found' };
  }

  return async (request, response) => {
    const failed = (error) => ({ status: 500, body: error.message });
    const { status = 200, type = 'text/plain', headers, body } = await answer(request).catch(failed);
    response.writeHead(status, {
      'content-type': `${type}; charset=utf-8`,
      'cache-control': 'no-store',
      ...headers,
    });
    response.end(body);
  };
}
