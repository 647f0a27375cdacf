import { getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import './logging.js';

export default withLogging({
  async fetch() {
    getLogger('shop.Worker').info('Ordered', { sku: 'A1' });
    return new Response('ok');
  },
});
