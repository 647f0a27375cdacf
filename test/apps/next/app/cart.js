'use client';
import { useEffect, useState } from 'react';
import { getLogger } from 'stowlog';

function Total({ cart }) {
  return <p>{cart.total.toFixed(2)}</p>;
}

function pay() {
  throw new Error('Card declined');
}

export function Cart() {
  const [cart, setCart] = useState({ total: 3 });
  useEffect(() => getLogger('shop.Cart').info('Shown'), []);
  return (
    <>
      <Total cart={cart} />
      <button type="button" id="pay" onClick={pay}>
        Pay
      </button>
      <button type="button" id="break" onClick={() => setCart({})}>
        Empty
      </button>
    </>
  );
}
