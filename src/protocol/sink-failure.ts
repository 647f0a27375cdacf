/** A sink's failure that knows how long senders should wait. The receiver passes that on as `Retry-After`. */
export class SinkFailure extends Error {
  constructor(
    cause: string,
    readonly retryAfterMs: number,
  ) {
    super(cause);
  }
}
