/** Says what is wrong in a pattern, and where. Positions count from 0, as Java's do. */
export class PatternError extends SyntaxError {
  constructor(
    readonly problem: string,
    pattern: string,
    readonly position: number,
  ) {
    super(`stowlog: ${problem} at position ${position} of ${JSON.stringify(pattern)}`);
  }
}
