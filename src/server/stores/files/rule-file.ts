import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { LevelRule } from '../../api.js';
import { InputError } from '../../errors.js';
import type { RuleStore } from '../store.js';
import { takeTurns } from '../write-queue.js';
import { replaceFile, unlessMissing } from './disk.js';

const VERSION = 1;

function parseRules(text: string, path: string): LevelRule[] {
  try {
    const { v, rules } = JSON.parse(text);
    if (v === VERSION && Array.isArray(rules)) return rules;
  } catch {
    // Reported below.
  }
  throw new InputError(`${path} is damaged or from a newer stowlog; move it away to start without rules`);
}

/** Keeps level rules in the folder's `rules.json`. */
export async function openRuleFile(folder: string): Promise<RuleStore> {
  const path = join(folder, 'rules.json');
  const text = await unlessMissing(readFile(path, 'utf8'));
  let stored = text === undefined ? [] : parseRules(text, path);
  const inForce = () => stored.filter(({ expiresAt }) => expiresAt > Date.now());
  const inTurn = takeTurns();
  const update = (change: (rules: LevelRule[]) => LevelRule[]) =>
    inTurn(async () => {
      const rules = change(inForce());
      await replaceFile(path, `${JSON.stringify({ v: VERSION, rules }, null, 2)}\n`);
      stored = rules;
    });

  return {
    list: async () => inForce(),
    add: (rule) => update((rules) => [...rules, rule]),
    remove: (rule) => update((rules) => rules.filter(({ id }) => id !== rule.id)),
  };
}
