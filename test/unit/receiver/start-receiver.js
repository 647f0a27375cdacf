import { createReceiver } from 'stowlog/receiver';
import { wireBody } from '../../support/wire-samples.js';

/** A receiver at https://logs.test, what its default sink has stored, and a way to call it. */
export function startReceiver(options) {
  const stored = [];
  const receiver = createReceiver({ sink: (records) => stored.push(...records), ...options });
  const post = (body = wireBody(), headers = {}, method = 'POST') =>
    receiver(new Request('https://logs.test/logs', { method, body, headers, duplex: 'half' }));
  return { stored, post };
}
