import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from './bundle.js';
import { startEndpoint } from './endpoint.js';
import { listen } from './listen.js';

/** Bundles a program into a file that lasts until the test ends. */
export async function writeScript(program) {
  const folder = await mkdtemp(join(tmpdir(), 'stowlog-script-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, 'script.mjs');
  await writeFile(file, await bundle(program));
  return file;
}

const logging = (url) => `
  import { configure, flush, getLogger } from 'stowlog';
  import { remoteAppender } from 'stowlog/remote';
  configure({ appenders: [remoteAppender({ url: '${url}' })] });
  getLogger('script').info('Done');`;

/** What must hold for a script in any server runtime. One that does not end by itself fails its test. */
export function scriptSuite(findRuntime) {
  const run = async (program) =>
    promisify(execFile)(findRuntime(), [await writeScript(program)], {
      timeout: 30_000,
      env: { ...process.env, DO_NOT_TRACK: '1' },
    });
  const silence = { stdout: '', stderr: '' };

  test('a script that logs and simply ends delivers its records', async () => {
    const endpoint = await startEndpoint();
    expect(await run(logging(endpoint.url))).toEqual(silence);
    expect(endpoint.received).toMatchObject([{ message: 'Done', thread: 'main' }]);
  });

  test.each([503, 'reset', 'hang'])(
    'an endpoint that answers %s does not keep it alive',
    async (behaviour) => {
      const endpoint = await startEndpoint();
      endpoint.behave = () => behaviour;
      expect(await run(logging(endpoint.url))).toEqual(silence);
      expect(endpoint.requests).toHaveLength(1);
    },
  );

  test('flush tells a script that the endpoint has gone', async () => {
    const { origin, server } = await listen(() => {});
    await once(server.close(), 'close');
    const { stdout } = await run(`${logging(origin)} console.log(JSON.stringify(await flush()));`);
    expect(JSON.parse(stdout)).toEqual({ delivered: 0, pending: 1, dropped: 0 });
  });

  test("a page's set-up is harmless during server rendering", async () => {
    const { stdout, stderr } = await run(`
      import { configure, getLogger } from 'stowlog';
      import { captureErrors, pageContext } from 'stowlog/browser';
      import { redact, throttle } from 'stowlog/filters';
      import { remoteAppender } from 'stowlog/remote';
      import * as config from 'stowlog/config';
      import * as layouts from 'stowlog/layouts';
      import * as otlp from 'stowlog/otlp';
      globalThis.keptFromTreeShaking = [config, layouts, otlp];
      configure({ processors: [pageContext(), redact(), throttle()], appenders: [remoteAppender({ url: '/logs' })] });
      captureErrors();
      getLogger('page').info('Rendering');
      console.log('<html>');`);
    expect({ stdout, stderr }).toEqual({ stdout: '<html>\n', stderr: '' });
  });
}
