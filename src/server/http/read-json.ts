import type { Context } from 'hono';
import { isObject } from '../../core/check-options.js';
import { InputError } from '../errors.js';

/** The request's body, which must be a JSON object. The caller checks its properties. */
export async function readJson<Body>({ req }: Context): Promise<Body> {
  const body = await req.json().catch(() => undefined);
  if (!isObject(body)) throw new InputError('the body is not a JSON object');
  return body as Body;
}
