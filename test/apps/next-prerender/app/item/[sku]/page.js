import { getLogger } from 'stowlog';
import '../../../logging.js';

export const generateStaticParams = () => [{ sku: 'A1' }];

export default async function Item({ params }) {
  const { sku } = await params;
  getLogger('shop.Item').info(`Prerendered ${sku}`);
  return <p>{sku}</p>;
}
