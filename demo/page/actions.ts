// What each button does, by its `data-action`.
import { getLogger, type Level } from 'stowlog';
import { Cart, checkOut, discountOf, loadReviews } from './shop.ts';

export const log = getLogger('shop.page');

const cart = new Cart('c7');

export const actions: Record<string, (data: DOMStringMap) => unknown> = {
  message: () => log.info('Searched the shop', { query: 'green tea', hits: 14 }),
  object: () => log.infoObject('order', { id: 1042, total: 25, address: { city: 'Nelson', country: 'NZ' } }),
  array: () => log.infoObject('sizes', ['Small', 'Medium', 'Large']),
  bytes: () => log.infoObject('barcode', new TextEncoder().encode('TEA-204\r\n')),
  exception: () => log.errorException(new RangeError('Only 3 left in stock'), { sku: 'TEA-204' }),
  instance: () => cart.add('TEA-204'),
  trace: () => cart.total(),
  level: ({ level }) => log.db(level as Level, `A message at ${level}`),

  // Nothing here catches or logs these two: `captureErrors` does.
  throw: () => discountOf(JSON.parse('{ "id": 1042 }')),
  reject: () => loadReviews('TEA-204'),

  leak: () => log.warn('Retrying with Bearer d3m0.t0k3n.9f8e7d6c5b4a', { user: 'ada', password: 'hunter2' }),
  pay: () => checkOut({ last4: '4242' }),
  fail: () => checkOut({ last4: '0069', isExpired: true }),
};
