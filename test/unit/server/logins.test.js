import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { GuessLimit } from '../../../src/server/http/guess-limit.js';
import { isValidSession, SESSION_MS, startSession } from '../../../src/server/http/session.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function afterTenGuesses(guessOf) {
  const limit = new GuessLimit();
  for (let count = 0; count < 10; count++) limit.countWrong(...guessOf(count));
  return limit;
}

test('a lock-out ends after a minute', () => {
  const limit = afterTenGuesses((count) => ['192.0.2.1', `guess ${count}`]);
  expect(limit.secondsToWait('192.0.2.1')).toBe(60);
  vi.advanceTimersByTime(60_000);
  expect(limit.secondsToWait('192.0.2.1')).toBe(0);
});

test('repeating one stale token is one guess', () => {
  expect(afterTenGuesses(() => ['192.0.2.1', 'stale']).secondsToWait('192.0.2.1')).toBe(0);
});

test('an IPv6 network counts as one address', () => {
  const limit = afterTenGuesses((count) => [`2001:db8::${count}:1`, `guess ${count}`]);
  expect(limit.secondsToWait('2001:db8:0:0:1:2:3:4')).toBe(60);
  expect(limit.secondsToWait('2001:db8:0:1::1')).toBe(0);
});

test('a session ends with its time, or with the token', () => {
  const session = startSession('token');
  expect(isValidSession('token', session)).toBe(true);
  expect(isValidSession('changed', session)).toBe(false);
  vi.advanceTimersByTime(SESSION_MS);
  expect(isValidSession('token', session)).toBe(false);
});
