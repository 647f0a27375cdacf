import { getLogger } from 'stowlog';

export default async function Account({ searchParams }) {
  if ((await searchParams).fail) throw new Error('No account');
  getLogger('shop.Account').info('Rendered');
  return <p>Account</p>;
}
