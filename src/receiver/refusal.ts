/** Ends a request with a status and a cause that the sender may read. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    cause: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(cause);
  }
}
