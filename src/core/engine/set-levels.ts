import { copyRules, type LevelRules, ruleChecks } from '../logger/rules.js';
import { type State, shared } from '../logger/state.js';
import { checkOptions } from '../support/check-options.js';

export function setLevelsIn(state: State, overrides: LevelRules = {}): void {
  checkOptions(overrides, ruleChecks);
  state.overrides = copyRules(overrides);
  state.revision++;
}

/**
 * Lays live overrides over the configuration, in place of earlier overrides. They outlast `configure`.
 * Call it with no argument to lift them. On an unknown level it throws and changes nothing.
 */
export function setLevels(overrides?: LevelRules): void {
  setLevelsIn(shared, overrides);
}
