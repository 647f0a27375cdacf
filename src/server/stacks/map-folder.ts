import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { AnyMap, type TraceMap } from '@jridgewell/trace-mapping';
import { warn } from '../warn.js';

/** A decoded map can take tens of megabytes. */
const MAX_CACHED_MAPS = 4;

/** Finds the source map of a script, given the script's URL or path. */
export type FindMap = (script: string) => Promise<TraceMap | undefined>;

/** The paths of all maps below `folder`, as lists of segments. */
async function listMaps(folder: string, parents: string[] = []): Promise<string[][]> {
  const maps: string[][] = [];
  for (const entry of await readdir(join(folder, ...parents), { withFileTypes: true })) {
    const path = [...parents, entry.name];
    if (entry.isDirectory() && entry.name !== 'node_modules') maps.push(...(await listMaps(folder, path)));
    else if (entry.isFile() && entry.name.endsWith('.map')) maps.push(path);
  }
  return maps;
}

function sharedEnding(a: string[], b: string[]): number {
  let count = 0;
  while (count < a.length && a.at(-1 - count) === b.at(-1 - count)) count++;
  return count;
}

/** The map whose path ends most like the script's. Of several that fit equally, the one nearest the top. */
function chooseMap(maps: string[][], script: string): string[] | undefined {
  const wanted = `${unescapeUrl(script.replace(/[?#].*/, ''))}.map`.split(/[/\\]/);
  return maps
    .filter((path) => path.at(-1) === wanted.at(-1))
    .sort((a, b) => sharedEnding(b, wanted) - sharedEnding(a, wanted) || a.length - b.length)[0];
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
    const maps = (await listMaps(folder).catch(skip)) ?? [];
    return async (script) => {
      const path = chooseMap(maps, script);
      return path && load(join(folder, ...path)).catch(skip);
    };
  };
}
