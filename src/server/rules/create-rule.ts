import { randomBytes } from 'node:crypto';
import { LEVELS } from '../../core/logger/levels.js';
import {
  checkOptions,
  isBoolean,
  isOneOf,
  isPositive,
  isString,
  isTableOf,
} from '../../core/support/check-options.js';
import { DAY_MS, MINUTE_MS } from '../../core/support/time-units.js';
import type { LevelRule, NewLevelRule } from '../api.js';
import { InputError, messageOf } from '../errors.js';

const MAX_MINUTES = (30 * DAY_MS) / MINUTE_MS;

const isShortText = (value: unknown): boolean => isString(value) && value.length <= 256;

const checks = {
  logger: isShortText,
  level: isOneOf(...LEVELS),
  trace: isBoolean,
  match: (match: object) => isTableOf(isShortText)(match) && Object.keys(match).length <= 10,
  minutes: (minutes: number) => isPositive(minutes) && minutes <= MAX_MINUTES,
};

/** Makes a rule from a request's body. Throws an `InputError` that names what is wrong with it. */
export function createRule(request: NewLevelRule, createdAt: number): LevelRule {
  try {
    checkOptions(request, checks, 'minutes');
  } catch (error) {
    throw new InputError(messageOf(error).replace('stowlog: ', ''));
  }
  const { logger = '', level, trace, match = {}, minutes } = request;
  if (level === undefined && trace === undefined) throw new InputError('a rule needs "level" or "trace"');
  const id = randomBytes(8).toString('hex');
  const expiresAt = createdAt + Math.ceil(minutes * MINUTE_MS);
  return { id, logger: logger.trim(), level, trace, match, createdAt, expiresAt };
}
