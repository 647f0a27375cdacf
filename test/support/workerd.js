import { Miniflare } from 'miniflare';
import { onTestFinished } from 'vitest';
import { bundle } from './bundle.js';

/** Runs a program in real workerd until the test ends. `output()` is all that the runtime has printed. */
export async function startWorkerd(program, options) {
  let output = '';
  const miniflare = new Miniflare({
    modules: [{ type: 'ESModule', path: 'worker.js', contents: await bundle(program) }],
    compatibilityDate: '2026-04-01',
    compatibilityFlags: ['nodejs_als'],
    host: '127.0.0.1',
    // Otherwise Miniflare asks Cloudflare for a sample of `request.cf`.
    cf: false,
    handleRuntimeStdio(...streams) {
      for (const stream of streams) {
        stream.on('data', (text) => {
          output += text;
        });
      }
    },
    ...options,
  });
  onTestFinished(() => miniflare.dispose());
  const { origin } = await miniflare.ready;
  return { miniflare, origin, output: () => output };
}
