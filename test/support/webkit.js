import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { vi } from 'vitest';
import { findProgram } from './find-program.js';
import { quietPort } from './quiet-port.js';

function findMiniBrowser() {
  const candidates = readdirSync('/usr/lib').flatMap((folder) =>
    ['4.1', '4.0'].map((api) => `/usr/lib/${folder}/webkit2gtk-${api}/MiniBrowser`),
  );
  return process.env.MINIBROWSER_BIN || candidates.find(existsSync);
}

async function startDisplay() {
  const xvfb = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await once(xvfb.stdout, 'data');
  return { xvfb, display: `:${`${number}`.trim()}` };
}

/** WebKitGTK on a virtual display, driven by plain WebDriver. Its storage lasts for one run. */
export async function launchWebKit({ proxy }) {
  const program = findProgram('WEBKIT_DRIVER_BIN', ['WebKitWebDriver']);
  if (!program) throw new Error('WebKitWebDriver is not on PATH. Install webkit2gtk-driver and xvfb.');
  const { xvfb, display } = await startDisplay();
  const port = await quietPort();
  const driver = spawn(program, [`--port=${port}`], {
    detached: true,
    stdio: 'ignore',
    env: { ...process.env, DISPLAY: display, WEBKIT_DISABLE_COMPOSITING_MODE: '1', NO_AT_BRIDGE: '1' },
  });

  async function command(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(55_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }

  await vi.waitFor(() => command('GET', '/status'), { timeout: 30_000 });
  const { sessionId } = await command('POST', '/session', {
    capabilities: {
      alwaysMatch: {
        'webkitgtk:browserOptions': { binary: findMiniBrowser(), args: ['--automation'] },
        proxy: proxy ? { proxyType: 'manual', httpProxy: proxy } : { proxyType: 'direct' },
        timeouts: { script: 50_000 },
      },
    },
  });
  const session = `/session/${sessionId}`;
  // The first window stays open, or closing a tab would end the session.
  const firstWindow = await command('GET', `${session}/window`);

  // WebDriver has one current window, so commands take turns.
  let turn = Promise.resolve();
  function inWindow(handle, method, path, body) {
    const result = turn.then(async () => {
      await command('POST', `${session}/window`, { handle });
      return command(method, session + path, body);
    });
    turn = result.catch(() => {});
    return result;
  }

  return {
    async open(url) {
      const { handle } = await inWindow(firstWindow, 'POST', '/window/new', { type: 'window' });
      let closing;
      const tab = {
        async evaluate(fn, ...args) {
          const script = `return Promise.resolve((${fn})(...arguments)).then((value) => JSON.stringify({ value }))`;
          return JSON.parse(await inWindow(handle, 'POST', '/execute/sync', { script, args })).value;
        },
        goto: (next) => inWindow(handle, 'POST', '/url', { url: next }),
        close() {
          // The answer can get lost when the window is in the middle of a navigation.
          closing ??= inWindow(handle, 'DELETE', '/window').catch(() => {});
          return closing;
        },
      };
      await tab.goto(url);
      return tab;
    },
    processGroup: driver.pid,
    async close() {
      await command('DELETE', session).catch(() => {});
      process.kill(-driver.pid, 'SIGKILL');
      xvfb.kill();
    },
  };
}
