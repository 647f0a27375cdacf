/** Says what is wrong in a pattern, and where. Positions count from 0, as Java's do. */
export const patternError = (problem: string, pattern: string, position: number): SyntaxError =>
  new SyntaxError(`stowlog: ${problem} at position ${position} of ${JSON.stringify(pattern)}`);
