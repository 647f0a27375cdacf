import { notFound, redirect } from 'next/navigation';
import { getLogger } from 'stowlog';

export async function order(request) {
  const sku = request.nextUrl.searchParams.get('sku');
  await Promise.resolve();
  if (sku === 'moved') redirect('/');
  if (sku === 'unknown') notFound();
  if (sku === 'broken') throw new Error('Out of stock');
  // Large enough to be worth gzip.
  getLogger('shop.Order').info('Ordered', { sku, note: 'x'.repeat(3000) });
  return Response.json({ sku });
}
