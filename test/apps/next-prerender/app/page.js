import { after } from 'next/server';
import { flush, getLogger } from 'stowlog';
import '../logging.js';

const log = getLogger('shop.Home');

export default function Home() {
  // More than fill a chunk, which is then sealed within the render.
  log.traced('list', () => {
    for (let index = 0; index < 120; index++) log.info('Listed', { index });
  });
  after(flush);
  return <p>Home</p>;
}
