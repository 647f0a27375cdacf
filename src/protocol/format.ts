import type { Answer } from './answer.js';

/** How the remote appender talks to an endpoint. Bodies are JSON. */
export interface Format {
  /** Makes a request's body. Each text is the JSON of one chunk of wire format 1. */
  encode(chunks: readonly string[]): string;
  /** Whether a batch that got this 4xx or 5xx status is dropped instead of retried. 413 always halves it. */
  isFinal(status: number): boolean;
  /** How many records a 2xx answer with this body says were refused. They count as dropped. */
  countRejected?(answer: string): number;
  /** Sends a batch in as many requests as it takes, and answers for all of it. Default: one request. */
  send?(chunks: readonly string[], post: (body: string) => Promise<Answer>): Promise<Answer>;
  /** The bytes that a chunk adds to a body. Default: those of its text. */
  measure?(chunk: string): number;
}
