import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs a program in `cwd` and resolves to what it printed. It rejects if the program fails. */
export const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd })).stdout;
