import { WorkerEntrypoint } from 'cloudflare:workers';
import { getLogger } from 'stowlog';
import { withLogging } from 'stowlog/edge';
import './logging.js';

export default withLogging(
  class Stock extends WorkerEntrypoint {
    async fetch() {
      return Response.json(await this.reserve('A1'));
    }

    async reserve(sku) {
      getLogger('shop.Stock').info('Reserved', { sku });
      return { sku };
    }
  },
);
