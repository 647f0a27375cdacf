import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { unlessMissing } from './disk.js';
import { INDEX_FOLDER, Segment } from './segment.js';

/** The times in the names of the store's own files. Whatever else is in the folder is left alone. */
async function startsIn(folder: string, extension: string): Promise<number[]> {
  const names = (await unlessMissing(readdir(folder))) ?? [];
  const pattern = new RegExp(String.raw`^(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)\.${extension}$`);
  return names
    .sort()
    .map((name) => Date.parse(pattern.exec(name)?.slice(1).join(':') ?? ''))
    .filter(Number.isFinite);
}

/** The folder's files, oldest first and not yet loaded. It removes the index of a file that was deleted by hand. */
export async function findSegments(folder: string): Promise<Segment[]> {
  const starts = new Set(await startsIn(folder, 'ndjson'));
  for (const startedAt of await startsIn(join(folder, INDEX_FOLDER), 'json')) {
    if (!starts.has(startedAt)) await new Segment(folder, startedAt).remove();
  }
  return [...starts].map((startedAt) => new Segment(folder, startedAt));
}
