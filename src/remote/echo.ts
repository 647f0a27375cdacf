import { isRecent, now } from '../core/support/clock.js';

/** A wrapper logs within a few microtasks of the call or of the answer. */
const ECHO_MS = 5;

/**
 * An app's wrapper around `fetch` may log our requests, and sending those records would make more, for ever.
 * They are told by their timing: right beside a contact with `fetch`, and never at another time.
 *
 * @internal
 */
export interface Echo {
  noteContact(): void;
  noteRecord(isSending: boolean): void;
  /** Called when sending ends. True when nothing but echoes has been logged for two turns. */
  isAllThereIs(): boolean;
}

export function createEcho(): Echo {
  let contactAt = 0;
  /** When the first record of this turn was logged that is not known to be an echo. */
  let newsAt = 0;
  let hasEcho: boolean | undefined;
  let turns = 0;

  return {
    noteContact() {
      contactAt = now();
      if (isRecent(newsAt, ECHO_MS)) newsAt = 0;
    },

    noteRecord(isSending) {
      if (!isSending) turns = 0;
      else if (!isRecent(contactAt, ECHO_MS)) newsAt ||= now();
      hasEcho = isSending;
    },

    isAllThereIs() {
      turns = hasEcho && !newsAt ? turns + 1 : 0;
      newsAt = 0;
      hasEcho = false;
      return turns > 1;
    },
  };
}
