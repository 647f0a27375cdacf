import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import puppeteer from 'puppeteer-core';
import { findProgram } from './find-program.js';
import { root } from './source-aliases.js';

/** The Chromium from npm unpacks itself into TMPDIR. Moving it into place keeps parallel tests off half a file. */
function packagedChromium() {
  const home = `${root}node_modules/.cache/chromium`;
  if (!existsSync(home)) {
    const scratch = `${home}-${process.pid}`;
    mkdirSync(scratch, { recursive: true });
    const unpack = "import chromium from '@sparticuz/chromium'; await chromium.executablePath();";
    execFileSync(process.execPath, ['--input-type=module', '-e', unpack], {
      cwd: root,
      // This setting makes it unpack the NSS libraries too, which a bare machine lacks.
      env: { ...process.env, TMPDIR: scratch, AWS_EXECUTION_ENV: 'AWS_Lambda_nodejs20.x' },
    });
    try {
      renameSync(scratch, home);
    } catch {
      rmSync(scratch, { recursive: true });
    }
  }
  return {
    executablePath: `${home}/chromium`,
    headless: 'shell',
    env: { ...process.env, LD_LIBRARY_PATH: `${home}/al2023/lib` },
  };
}

/** Starts the user's Chromium, or the one from npm. It can reach loopback only, also as `*.test`. */
export function launchChromium({ args = [], ...options } = {}) {
  const executablePath = findProgram('CHROME_BIN', ['chromium', 'chromium-browser', 'google-chrome']);
  const settings = {
    ...(executablePath ? { executablePath } : packagedChromium()),
    timeout: 90_000,
    ...options,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-component-update',
      '--no-proxy-server',
      // The headless shell has the back/forward cache off by default.
      '--enable-bfcache',
      '--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ...args,
    ],
  };
  // On an overloaded machine Chromium now and then dies while starting.
  return puppeteer.launch(settings).catch(() => puppeteer.launch(settings));
}
