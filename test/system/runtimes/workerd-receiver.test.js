import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { expectWorkingReceiver } from '../../support/expect-working-receiver.js';
import { listen } from '../../support/listen.js';
import { readOtlp } from '../../support/otlp-schema.js';
import { wireBody } from '../../support/wire-samples.js';
import { startWorkerd } from '../../support/workerd.js';

test('the receiver runs in workerd, in Hono, with no Node compatibility', async () => {
  const { origin, output } = await startWorkerd(
    "export { default } from './test/system/runtimes/programs/receiver-app.js'",
    { compatibilityFlags: ['no_handle_cross_request_promise_resolution'] },
  );
  await expectWorkingReceiver(origin);
  expect(output()).not.toMatch(/promise|different request/i);
});

test('a Worker forwards to an OTLP backend with a key from env', async () => {
  const requests = [];
  const backend = await listen(async (request, response) => {
    requests.push({ key: request.headers['x-key'], body: await text(request) });
    response.end('{}');
  });
  const { origin } = await startWorkerd(
    `import { env } from 'cloudflare:workers';
     import { otlpSink } from 'stowlog/otlp';
     import { createReceiver } from 'stowlog/receiver';
     export default { fetch: createReceiver({ sink: otlpSink({ url: env.URL, headers: { 'x-key': env.KEY } }) }) };`,
    { bindings: { URL: backend.origin, KEY: 'secret' } },
  );
  expect((await fetch(origin, { method: 'POST', body: wireBody() })).status).toBe(200);
  expect(requests[0].key).toBe('secret');
  expect(readOtlp(requests[0].body)).toMatchObject([{ body: 'Added' }]);
});
