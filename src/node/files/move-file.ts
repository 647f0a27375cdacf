import { closeSync, copyFileSync, openSync, renameSync, rmSync, unlinkSync } from 'node:fs';

const hasCode = (error: unknown, code: string) => (error as NodeJS.ErrnoException).code === code;

/** Moves a file, also to another disk. If `to` is taken, it changes nothing and returns false. */
export function moveFile(from: string, to: string): boolean {
  try {
    // A rename replaces whatever is there, so the name is first claimed in a way that cannot.
    closeSync(openSync(to, 'wx'));
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
  try {
    renameOrCopy(from, to);
  } catch (error) {
    rmSync(to, { force: true });
    throw error;
  }
  return true;
}

function renameOrCopy(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (!hasCode(error, 'EXDEV')) throw error;
    copyFileSync(from, to);
    unlinkSync(from);
  }
}
