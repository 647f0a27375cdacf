import { toNodeListener } from 'stowlog/node';
import { createReceiver } from 'stowlog/receiver';
import { listen } from './listen.js';

/** The real receiver on loopback. `requests` has the headers of each request, as they arrived. */
export async function startReceivingServer(options) {
  const received = [];
  const requests = [];
  const listener = toNodeListener(
    createReceiver({ sink: (records) => received.push(...records), ...options }),
  );
  const { origin } = await listen((request, response) => {
    requests.push(request.headers);
    listener(request, response);
  });
  return {
    url: `${origin}/logs`,
    received,
    requests,
    messages: () => received.map(({ message }) => message),
  };
}
