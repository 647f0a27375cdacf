/** A mistake in a flag or a request. Its message is fit to show as it is. */
export class InputError extends Error {}

/** The `code` of a system error, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code;

/** An error's message and that of its cause, which is where `fetch` puts the reason. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const message = error.message || codeOf(error) || error.name;
  return error.cause ? `${message}: ${messageOf(error.cause)}` : message;
}
