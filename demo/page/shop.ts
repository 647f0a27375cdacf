// A make-believe shop, logging as a real one would.
import { getLogger, type Logger } from 'stowlog';

interface Card {
  last4: string;
  isExpired?: boolean;
}

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

export class Cart {
  readonly #log: Logger;
  readonly #items: string[] = [];

  constructor(id: string) {
    // Each cart has a logger of its own, whose level can be set apart from the others'.
    this.#log = getLogger('shop.Cart', { instance: id });
  }

  add(sku: string): void {
    this.#items.push(sku);
    this.#log.info('Added to the cart', { sku, items: this.#items.length });
  }

  total(): Promise<number> {
    return this.#log.traced('total()', async () => {
      const price = await this.#log.traced('fetchPrices()', () => pause(40).then(() => 12.5));
      const total = price * this.#items.length;
      this.#log.info('Priced the cart', { total });
      return total;
    });
  }
}

const checkoutLog = getLogger('shop.checkout');

function charge(card: Card): void {
  checkoutLog.debug('Charging the card', { card: card.last4 });
  if (card.isExpired) throw Object.assign(new Error('The card has expired'), { code: 'card_expired' });
}

export function checkOut(card: Card): void {
  checkoutLog.debug('Checked the address', { country: 'NZ' });
  checkoutLog.debug('Reserved the stock', { warehouse: 'AKL-2' });
  try {
    charge(card);
    checkoutLog.info('Order placed');
  } catch (cause) {
    checkoutLog.errorException(new Error('Payment failed', { cause }));
  }
}

/** Has a bug: whatever its type says, not every order has a coupon. */
export function discountOf(order: { coupon: { percent: number } }): number {
  return order.coupon.percent / 100;
}

export async function loadReviews(sku: string): Promise<never> {
  await pause(10);
  throw new Error(`The reviews of ${sku} did not load`);
}
