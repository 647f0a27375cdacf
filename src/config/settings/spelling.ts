/** Keeps a file with thousands of wrong names from comparing each with thousands of right ones. */
const MAX_CANDIDATES = 200;

/** Whether that many added, dropped, changed or swapped letters turn one text into the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (!edits || Math.abs(a.length - b.length) > edits) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const matchesAfter = (inA: number, inB: number) =>
    isWithin(edits - 1, a.slice(same + inA), b.slice(same + inB));
  const isSwapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return matchesAfter(1, 1) || matchesAfter(1, 0) || matchesAfter(0, 1) || (isSwapped && matchesAfter(2, 2));
}

/** The one of `names` that `written` was probably meant to be. A short name may differ only in case. */
export function likelySpelling(written: string, names: Iterable<string>): string | undefined {
  const text = written.trim().toLowerCase();
  const candidates: string[] = [];
  for (const name of names) if (candidates.push(name) === MAX_CANDIDATES) break;
  const mostEdits = text.length > 7 ? 2 : text.length > 3 ? 1 : 0;
  for (let edits = 0; edits <= mostEdits; edits++) {
    const name = candidates.find((candidate) => isWithin(edits, text, candidate.toLowerCase()));
    if (name !== undefined) return name;
  }
}

/** Ends a warning with a spelling, if there is one to offer. */
export const didYouMean = (spelling: string | undefined): string =>
  spelling ? `; did you mean "${spelling}"?` : '';

export const unknownKey = (spelling?: string): string => `unknown or unsupported key${didYouMean(spelling)}`;
