const find = (selector) => document.querySelector(selector);

let order;

/** Assigns its handlers, so that running it again adds none. */
export function openShop() {
  find('#cart').onclick = () => history.pushState(null, '', '/cart');
  find('#pay').onclick = async () => {
    const response = await fetch('/api/orders?coupon=SECRET', { method: 'POST' });
    order = await response.json();
    find('output').textContent = response.status;
  };
  find('#receipt').onclick = () => {
    find('output').textContent = order.receipt.total;
  };
  document.body.dataset.starts = Number(document.body.dataset.starts ?? 0) + 1;
}
