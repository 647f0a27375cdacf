import type { Setting } from '../../config/settings/setting.js';

/** What people write in a path, and Java takes as part of a name. */
const ODDITIES: [RegExp, string][] = [
  [/^["'“‘].*["'”’]$/s, 'the quotes are part of the name; remove them'],
  [/^~(?=[/\\])/, `"~" is a folder of that name; write $\{user.home}`],
  [/(^|[/\\])(\$[A-Za-z_]\w*|%[A-Z_]{3,}%)[/\\]|\$\{[^}]*$/, `a placeholder is written $\{name}`],
  [/\s(#|\/\/)/, 'a comment needs a line of its own'],
  [/^(file|classpath):/i, 'write a path, not a URL'],
];

function oddityOf(setting: Setting, path: string): string | undefined {
  if (process.platform !== 'win32' && /^[a-z]:|\\/i.test(path)) {
    return 'it is written for Windows, and this system has no drives and separates folders with /';
  }
  if (setting.hasLostBackslash) return 'a backslash is an escape; write / or \\\\';
  return ODDITIES.find(([pattern]) => pattern.test(path))?.[1];
}

/** Warns if a path, read as Java reads it, is unlikely to be the one that was meant. */
export function warnOfOddPath(setting: Setting, path: string): void {
  const oddity = oddityOf(setting, path);
  if (oddity) setting.warn(`reads as "${path}": ${oddity}`);
}

export function readPath(setting: Setting): string | undefined {
  const path = setting.complete();
  if (path) warnOfOddPath(setting, path);
  return path;
}

export const escapePercent = (text: string): string => text.replaceAll('%', '%%');
