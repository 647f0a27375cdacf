import { after } from 'next/server';
import { flush, getLogger } from 'stowlog';
import '../logging.js';
import { Cart } from './cart.js';

export default function Home() {
  getLogger('shop.Home').info('Prerendered');
  after(flush);
  return <Cart />;
}
