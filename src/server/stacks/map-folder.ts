import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { text } from 'node:stream/consumers';
import { AnyMap, type TraceMap } from '@jridgewell/trace-mapping';
import { warn } from '../warn.js';

/** A decoded map can take tens of megabytes. */
const MAX_CACHED_MAPS = 4;
/** How much of a script's end is searched for the name of its map. */
const TAIL_BYTES = 4096;

/** Finds the source map of a script, given the script's URL or path. */
export type FindMap = (script: string) => Promise<TraceMap | undefined>;

/** The paths of all maps and scripts below `folder`, as lists of segments. */
async function listFiles(folder: string, parents: string[] = []): Promise<string[][]> {
  const files: string[][] = [];
  for (const entry of await readdir(join(folder, ...parents), { withFileTypes: true })) {
    const path = [...parents, entry.name];
    if (entry.isDirectory() && entry.name !== 'node_modules') files.push(...(await listFiles(folder, path)));
    else if (entry.isFile() && /\.(map|[cm]?js)$/.test(entry.name)) files.push(path);
  }
  return files;
}

const isMap = (path: string[]): boolean => !!path.at(-1)?.endsWith('.map');

function sharedEnding(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

const withoutQuery = (url: string): string => unescapeUrl(url.replace(/[?#].*/, ''));

/**
 * The maps that are named after the script, and the script's own copies. Those whose path ends most like the
 * script's come first, and of those the ones nearest the top.
 */
function candidatesFor(files: string[][], script: string): string[][] {
  const wanted = withoutQuery(script).split(/[/\\]/);
  const fit = (path: string[]) =>
    sharedEnding(path, isMap(path) ? wanted.with(-1, `${wanted.at(-1)}.map`) : wanted);
  return files
    .filter(fit)
    .sort((a, b) => fit(b) - fit(a) || a.length - b.length || Number(isMap(b)) - Number(isMap(a)));
}

/** The listed map that a script names in its last `sourceMappingURL` comment. Turbopack's have no other tie. */
async function mapNamedIn(
  folder: string,
  script: string[],
  files: string[][],
): Promise<string[] | undefined> {
  const path = join(folder, ...script);
  const start = Math.max((await stat(path)).size - TAIL_BYTES, 0);
  const tail = await text(createReadStream(path, { start }));
  const url = [...tail.matchAll(/\/\/[#@] sourceMappingURL=(\S+)/g)].at(-1)?.[1];
  const named = url && posix.join(...script.slice(0, -1), withoutQuery(url));
  return files.find((file) => isMap(file) && file.join('/') === named);
}

/**
 * Makes a function that takes a fresh look at the folder, so a deploy needs no restart. A script's URL is
 * only compared with that listing. It is never fetched, and never becomes part of a path.
 */
export function mapFolder(folder: string): () => Promise<FindMap> {
  const cache = new Map<string, TraceMap>();

  async function load(path: string): Promise<TraceMap> {
    const { mtimeMs, size } = await stat(path);
    const key = `${mtimeMs} ${size} ${path}`;
    const map = cache.get(key) ?? new AnyMap(await readFile(path, 'utf8'));
    cache.delete(key);
    cache.set(key, map);
    for (const oldest of [...cache.keys()].slice(0, -MAX_CACHED_MAPS)) cache.delete(oldest);
    return map;
  }

  const skip = (error: unknown): undefined => void warn('cannot read a source map', error);

  return async () => {
    const files = (await listFiles(folder).catch(skip)) ?? [];
    return async (script) => {
      for (const candidate of candidatesFor(files, script)) {
        const path = isMap(candidate) ? candidate : await mapNamedIn(folder, candidate, files).catch(skip);
        if (path) return load(join(folder, ...path)).catch(skip);
      }
    };
  };
}
