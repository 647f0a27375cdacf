import { copyRules, type LevelRules, ruleChecks } from '../logger/rules.js';
import { shared } from '../logger/state.js';
import { checkOptions } from '../support/check-options.js';

/**
 * Lays live overrides over the configuration, in place of earlier overrides. They outlast `configure`.
 * Call it with no argument to lift them. On an unknown level it throws and changes nothing.
 */
export function setLevels(overrides: LevelRules = {}): void {
  checkOptions(overrides, ruleChecks);
  shared.overrides = copyRules(overrides);
  shared.revision++;
}
