import { after } from 'next/server';
import { flush, getLogger } from 'stowlog';

export const runtime = 'edge';

export default function Near() {
  getLogger('shop.Near').info('Rendered at the edge');
  after(flush);
  return <p>Near</p>;
}
