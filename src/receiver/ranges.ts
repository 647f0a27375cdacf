/**
 * A set of whole numbers, as the ascending edges of its runs: `[0, 3, 7, 8]` holds 0, 1, 2 and 7.
 * A stream's records are numbered in a row, so a million of them usually take two edges.
 */
export type Ranges = number[];

/** How many edges are at or below `number`. The count is odd inside a run. */
function edgesUpTo(ranges: Ranges, number: number): number {
  let low = 0;
  let high = ranges.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ranges[middle] as number) <= number) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const includes = (ranges: Ranges, number: number): boolean => edgesUpTo(ranges, number) % 2 === 1;

/** Adds a number, and says whether it was new. */
export function insert(ranges: Ranges, number: number): boolean {
  const index = edgesUpTo(ranges, number);
  if (index % 2) return false;
  const followsRun = ranges[index - 1] === number;
  const precedesRun = ranges[index] === number + 1;
  if (followsRun && precedesRun) ranges.splice(index - 1, 2);
  else if (followsRun) ranges[index - 1] = number + 1;
  else if (precedesRun) ranges[index] = number;
  else ranges.splice(index, 0, number, number + 1);
  return true;
}

/** Of two runs that overlap, one starts inside the other. */
const startsInside = (ranges: Ranges, other: Ranges): boolean =>
  ranges.some((edge, index) => index % 2 === 0 && includes(other, edge));

export const overlap = (one: Ranges, other: Ranges): boolean =>
  startsInside(one, other) || startsInside(other, one);
