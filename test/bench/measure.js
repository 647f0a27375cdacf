import { execFileSync } from 'node:child_process';
import { root } from '../support/source-aliases.js';

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export const installPeers = () =>
  execFileSync(process.execPath, ['.ci/setup.mjs', 'test/bench/peers'], { cwd: root, stdio: 'inherit' });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs a script of test/bench in a process of its own, and returns the JSON that it prints. */
export function runScript(script, ...args) {
  const output = execFileSync(process.execPath, ['--expose-gc', `${root}test/bench/${script}`, ...args]);
  return JSON.parse(output);
}

/**
 * Measures each subject once a round, so that a noisy spell hits them all alike.
 * `measure` gives an object of numbers. The result has their medians, by subject.
 * `derive` adds numbers to a round's results, such as a ratio, which a change of speed between rounds cannot skew.
 */
export async function interleave(subjects, measure, rounds = ROUNDS, derive) {
  const samples = new Map(subjects.map((subject) => [subject, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [subject, results] of samples) results.push(await measure(subject));
    const latest = Object.fromEntries([...samples].map(([subject, results]) => [subject, results.at(-1)]));
    for (const result of Object.values(latest)) Object.assign(result, derive?.(result, latest));
  }
  const medians = (results) =>
    Object.fromEntries(
      Object.keys(results[0]).map((name) => [name, median(results.map((each) => each[name]))]),
    );
  return Object.fromEntries([...samples].map(([subject, results]) => [subject, medians(results)]));
}

/** Three significant digits, which is more than the noise allows. */
export const rounded = (value) => Number(value.toPrecision(3));

/** Fails the benchmark when a ratio to a peer is past its budget. */
export function holdTo(budget, ratio, title) {
  if (ratio <= budget) return;
  console.error(`${title}: ${rounded(ratio)} is past the budget of ${budget}.`);
  process.exitCode = 1;
}
