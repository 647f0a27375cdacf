// What a million instance loggers leave on the heap once their owners are gone.
import { configure, getLogger } from 'stowlog';
import { rounded } from './measure.js';

function heapMiB() {
  globalThis.gc();
  return rounded(process.memoryUsage().heapUsed / 1024 ** 2);
}

function heapWhileHolding(count) {
  const loggers = Array.from({ length: count }, (_, instance) => getLogger('shop.Cart', { instance }));
  for (const log of loggers) log.info('Made');
  return { heap: heapMiB(), held: loggers.length };
}

configure({ appenders: [() => {}] });
heapWhileHolding(10_000);
const before = heapMiB();
const { heap } = heapWhileHolding(1_000_000);
console.table({ 'MiB of heap': { before, 'with a million': heap, after: heapMiB() } });
