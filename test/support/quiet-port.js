import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

async function isFree(port) {
  const server = createServer().listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (error.code === 'EADDRINUSE') return false;
    throw error;
  }
  await once(server.close(), 'close');
  return true;
}

/**
 * The first of `count` free loopback ports in a row, for a server that is stopped or restarted during a test.
 * They lie below the range that systems hand out for port 0 and to outgoing connections, so no other test
 * is given one while its server is down.
 */
export async function quietPort(count = 1) {
  for (;;) {
    const first = randomInt(12_000, 32_000);
    const answers = await Promise.all(Array.from({ length: count }, (_, index) => isFree(first + index)));
    if (answers.every(Boolean)) return first;
  }
}
