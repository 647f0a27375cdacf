import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';

/** The command lines of the processes that run pages, in Chromium, Firefox and WebKit. */
const RENDERER = /--type=renderer(?!.--top-chrome)|-contentproc.*[\0 ]tab\0?$|WebKitWebProcess/s;

function describeProcess(pid) {
  try {
    const group = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1).split(' ')[2];
    return { pid: Number(pid), group: Number(group), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8') };
  } catch {
    // It has ended since it was listed.
    return {};
  }
}

/** Kills the renderers of a browser that a test has started, as the system does when memory runs out. Linux only. */
export async function killRenderers({ processGroup }) {
  const renderers = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map(describeProcess)
    .filter(({ group, command }) => group === processGroup && RENDERER.test(command));
  if (!renderers.length) throw new Error('The browser has no renderer.');
  for (const { pid } of renderers) process.kill(pid, 'SIGKILL');
  // Until the browser has noticed, it may give a new tab a dead process.
  await expect.poll(() => renderers.filter(({ pid }) => existsSync(`/proc/${pid}`))).toEqual([]);
}
