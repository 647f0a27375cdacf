import { createHash, timingSafeEqual } from 'node:crypto';

/** SHA-256, for comparing or remembering a secret. */
export const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Takes the same time however much of a guess is right. */
export const isSameSecret = (given: string, expected: string): boolean =>
  timingSafeEqual(digest(given), digest(expected));

/** The token in `Authorization: Bearer …`. */
export const bearerToken = (request: Request): string | undefined =>
  /^Bearer +(.+)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
