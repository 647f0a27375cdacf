import type { LevelRules } from '../../core/logger/rules.js';
import { isObject } from '../../core/support/check-options.js';
import { decodeFile } from '../decode.js';
import { readLog4jLevels } from '../log4j/levels.js';
import { isLog4j, loggersInProperties } from '../log4j/properties-loggers.js';
import { otherFormatOf } from '../other-formats.js';
import { Settings } from '../settings/settings.js';
import { readSimpleLogLevels } from '../simple-log/levels.js';

function fromJson(text: string): LevelRules {
  const answer: unknown = JSON.parse(text);
  const members = Object.entries(answer as object);
  const rules = members.filter(([name]) => /^(level|trace)s?$/.test(name));
  // `{}` lifts the overrides, which `{ "error": "…" }` must not.
  if (!isObject(answer) || (members.length && !rules.length)) throw new Error('the answer holds no levels');
  return Object.fromEntries(rules.filter(([, value]) => value !== null));
}

/**
 * Takes levels and tracing, and nothing else, from JSON or properties.
 *
 * @throws If anything about them is wrong: an error page must not pass for a file that sets no level.
 */
export function parseLevels(text: string): LevelRules {
  if (!text.trim()) throw new Error('the answer is empty');
  if (/^\s*[[{]/.test(text)) return fromJson(text);
  const otherFormat = otherFormatOf(text);
  if (otherFormat) throw new Error(`line ${otherFormat.line}: the answer is ${otherFormat.name}`);
  const settings = new Settings(decodeFile(text));
  const rules = isLog4j(settings)
    ? readLog4jLevels(loggersInProperties(settings))
    : readSimpleLogLevels(settings);
  const [warning] = settings.warnings.list;
  if (warning) throw warning;
  return rules;
}
