import type { Context } from 'hono';
import { isObject } from '../../core/support/check-options.js';
import { readBody } from '../../receiver/read-body.js';
import { InputError } from '../errors.js';

const MAX_BODY_BYTES = 128 * 1024;

/** The request's body, which must be a JSON object. The caller checks its properties. */
export async function readJson<Body>({ req }: Context): Promise<Body> {
  const text = await readBody(req.raw, MAX_BODY_BYTES);
  try {
    const body = JSON.parse(text);
    if (isObject(body)) return body as Body;
  } catch {
    // Refused below.
  }
  throw new InputError('the body is not a JSON object');
}
