import type { LogServerStatus } from '../server/log-server.ts';

export const SERVER_POLL_MS = 500;

/** `gone` is the whole demo, and `down` only its log server. */
export type ServerState = 'up' | 'down' | 'gone';

export async function fetchServerStatus(): Promise<{ state: ServerState } & Partial<LogServerStatus>> {
  const answer = await fetch('/log-server').catch(() => undefined);
  if (!answer) return { state: 'gone' };
  const status: LogServerStatus = await answer.json();
  return { ...status, state: status.isUp ? 'up' : 'down' };
}
