import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { findBun } from '../support/bun.js';
import { startEndpoint } from '../support/endpoint.js';
import { expectWorkingReceiver } from '../support/expect-working-receiver.js';
import { scriptSuite, writeScript } from '../support/script-suite.js';

let bun;
beforeAll(() => {
  bun = findBun();
}, 600_000);

/** Serves the `fetch` that a program declares, and resolves to its origin. */
async function serve(program) {
  const script = await writeScript(`${program}
    console.log(Bun.serve({ hostname: '127.0.0.1', port: 0, fetch }).url.origin);`);
  const child = spawn(bun, [script], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: { ...process.env, DO_NOT_TRACK: '1' },
  });
  onTestFinished(() => child.kill());
  const [line] = await once(child.stdout, 'data');
  return `${line}`.trim();
}

scriptSuite(() => bun);

test('the receiver runs in Bun, in Hono', async () => {
  const origin = await serve(`
    import app from './test/system/runtimes/programs/receiver-app.js';
    const { fetch } = app;`);
  await expectWorkingReceiver(origin);
});

test('overlapping requests to Bun.serve keep their context', async () => {
  const endpoint = await startEndpoint();
  const origin = await serve(`
    import { AsyncLocalStorage } from 'node:async_hooks';
    import { configure, getLogger } from 'stowlog';
    import { withLogging } from 'stowlog/edge';
    import { remoteAppender } from 'stowlog/remote';
    configure({ contextStorage: new AsyncLocalStorage(), appenders: [remoteAppender({ url: '${endpoint.url}' })] });
    const fetch = withLogging(async (request) => {
      await Bun.sleep(5);
      getLogger('server').info(new URL(request.url).pathname);
      return new Response(null, { status: 204 });
    });`);
  await Promise.all(Array.from({ length: 200 }, (_, index) => fetch(`${origin}/${index}`)));
  await expect.poll(() => endpoint.unique().length).toBe(200);
  expect(endpoint.unique().map(({ fields }) => fields.path)).toEqual(endpoint.messages());
});
