// Improves the build's order file. It moves declarations at random, and keeps each move that helps the usage
// which is nearest to its budget.
import { readFileSync, writeFileSync } from 'node:fs';
import { context } from 'esbuild';
import ts from 'typescript';
import { byOrder, isMovable, ORDER_FILE, pathOf, readOrder } from '../../.ci/build/order.mjs';
import { bundleOptions, gzippedSize, usages } from './usages.js';

const SECONDS = Number(process.env.SECONDS_TO_TUNE ?? 300);

const pick = (list) => list[Math.floor(Math.random() * list.length)];

/** The paths in each list of declarations that the build sorts. */
const runs = [];

/** A node as text, or as a function that prints it in a given order if it has anything to sort. */
function template(node) {
  const parts = node.getChildren().map((child) => ({
    path: ts.isVariableDeclaration(child) && isMovable(child) && pathOf(child),
    content: template(child),
  }));
  const movable = parts.filter(({ path }) => path);
  if (movable.length > 1) runs.push(movable.map(({ path }) => path));
  else if (parts.every(({ content }) => typeof content === 'string')) return node.getFullText();
  return (compare) => {
    const sorted = movable.toSorted((a, b) => compare(a.path, b.path));
    return parts.map((part) => print((part.path ? sorted.shift() : part).content, compare)).join('');
  };
}

const print = (content, compare) => (typeof content === 'string' ? content : content(compare));

const templates = new Map();
let comparing = byOrder(readOrder());

/** Gives esbuild the built files as the build would write them in the order that is being tried. */
const inTrialOrder = {
  name: 'in-trial-order',
  setup: (build) =>
    build.onLoad({ filter: /dist.esm/ }, ({ path }) => {
      if (!templates.has(path))
        templates.set(path, template(ts.createSourceFile(path, readFileSync(path, 'utf8'), 'ESNext', true)));
      return { contents: print(templates.get(path), comparing) };
    }),
};

const bundlers = await Promise.all(
  usages.map((usage) => context({ ...bundleOptions(usage), plugins: [inTrialOrder] })),
);

/** The bytes that each usage has to spare, or nothing as soon as one has fewer than `least`. */
async function slackOf(order, least = -Infinity, first = 0) {
  comparing = byOrder(order);
  const slack = [];
  for (const index of new Set([first, ...usages.keys()])) {
    const { outputFiles } = await bundlers[index].rebuild();
    slack[index] = usages[index].budget - gzippedSize(outputFiles[0].contents);
    if (slack[index] < least) return;
  }
  return slack;
}

/** Swaps two declarations of one list, or puts one before the other. */
function move(order) {
  // A longer list has more to gain.
  const run = pick(runs.flatMap((each) => Array(each.length - 1).fill(each)));
  const [one, other] = [pick(run), pick(run)];
  if (one === other) return move(order);
  if (Math.random() < 0.5) return order.map((path) => (path === one ? other : path === other ? one : path));
  return order.flatMap((path) => (path === one ? [] : path === other ? [one, other] : [path]));
}

let slack = await slackOf(readOrder());
let order = [...new Set(runs.flat())].sort(byOrder(readOrder()));
console.log('Bytes to spare before:', slack);
for (const end = Date.now() + SECONDS * 1000; Date.now() < end; ) {
  const least = Math.min(...slack);
  const next = move(order);
  const nextSlack = await slackOf(next, least, slack.indexOf(least));
  if (nextSlack) [order, slack] = [next, nextSlack];
}
console.log('Bytes to spare after:', slack);
writeFileSync(ORDER_FILE, `${order.join('\n')}\n`);
await Promise.all(bundlers.map((bundler) => bundler.dispose()));
