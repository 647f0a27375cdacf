import { h } from 'vue';

function fail(place) {
  throw new Error(`Failed in ${place}`);
}

export const App = {
  name: 'Cart',
  data: () => ({ isBroken: false }),
  render() {
    if (this.isBroken) fail('render');
    return [
      h('button', { id: 'handler', onClick: () => fail('handler') }),
      h('button', { id: 'timer', onClick: () => setTimeout(fail, 0, 'timer') }),
      h('button', { id: 'render', onClick: () => Object.assign(this, { isBroken: true }) }),
    ];
  },
};
