// A make-believe shop, logging as a real one would.
import { getLogger } from 'stowlog';

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export class Cart {
  #log;
  #items = [];

  constructor(id) {
    // Each cart has a logger of its own, whose level can be set apart from the others'.
    this.#log = getLogger('shop.Cart', { instance: id });
  }

  add(sku) {
    this.#items.push(sku);
    this.#log.info('Added to the cart', { sku, items: this.#items.length });
  }

  total() {
    return this.#log.traced('total()', async () => {
      const price = await this.#log.traced('fetchPrices()', () => pause(40).then(() => 12.5));
      const total = price * this.#items.length;
      this.#log.info('Priced the cart', { total });
      return total;
    });
  }
}

const checkoutLog = getLogger('shop.checkout');

function charge(card) {
  checkoutLog.debug('Charging the card', { card: card.last4 });
  if (card.isExpired) throw Object.assign(new Error('The card has expired'), { code: 'card_expired' });
}

export function checkOut(card) {
  checkoutLog.debug('Checked the address', { country: 'NZ' });
  checkoutLog.debug('Reserved the stock', { warehouse: 'AKL-2' });
  try {
    charge(card);
    checkoutLog.info('Order placed');
  } catch (cause) {
    checkoutLog.errorException(new Error('Payment failed', { cause }));
  }
}

/** Has a bug: not every order has a coupon. */
export function discountOf(order) {
  return order.coupon.percent / 100;
}

export async function loadReviews(sku) {
  await pause(10);
  throw new Error(`The reviews of ${sku} did not load`);
}
