import '../../../logging.js';
import { Started } from './started.js';

export const generateStaticParams = () => [{ sku: 'A1' }];

export default async function Page({ params }) {
  const { sku } = await params;
  return <Started sku={sku} />;
}
