// The outage page's instruments: the outbox, the switch, and what the server has received.
import { flush, type Level, type Logger } from 'stowlog';
import { find } from './find.ts';
import { readOutbox } from './outbox.ts';
import { poll } from './poll.ts';
import { showRecords } from './record-list.ts';
import { fetchServerStatus, SERVER_POLL_MS, type ServerState } from './server-status.ts';

const OUTBOX_POLL_MS = 150;

const toggle = find('#endpoint');

/** Counts flips of the switch, twice each, so it is odd while one is under way. */
let flips = 0;

function say(problem: string): void {
  find('#problem').textContent = problem;
}

function showState(state: ServerState | 'starting' | 'stopping'): void {
  document.body.dataset.state = state;
  find('#state').textContent = state === 'gone' ? 'Demo stopped' : `Server ${state}`;
  toggle.ariaChecked = `${state === 'up' || state === 'starting'}`;
}

async function showOutbox(logsUrl: string): Promise<void> {
  const records = await readOutbox(logsUrl);
  showRecords(find('#outbox'), records);
  find('#outbox-count').textContent = `${records.length}`;
}

async function showServer(): Promise<void> {
  const flipsBefore = flips;
  const { state, records, next } = await fetchServerStatus();
  if (flips !== flipsBefore || flips % 2) return;
  showState(state);
  if (!records) return;
  showRecords(find('#received'), records);
  find('#received-count').textContent = `${records.length}${next ? '+' : ''}`;
}

async function flip(): Promise<void> {
  if (flips % 2) return;
  const wantsUp = toggle.ariaChecked !== 'true';
  flips++;
  showState(wantsUp ? 'starting' : 'stopping');
  try {
    const answer = await fetch('/log-server', { method: wantsUp ? 'PUT' : 'DELETE' });
    say(await answer.text());
  } catch {
    say('The demo has stopped. Run npm start again.');
  }
  flips++;
  // The appender would retry by itself, but after a long outage that can take a minute.
  if (wantsUp) flush();
}

function showLevels(log: Logger): void {
  for (const button of document.querySelectorAll<HTMLElement>('button[data-level]')) {
    button.classList.toggle('off', !log.wouldLog(button.dataset.level as Level));
  }
}

export function startPanels({ logsUrl, log }: { logsUrl: string; log: Logger }): void {
  toggle.addEventListener('click', flip);
  poll(OUTBOX_POLL_MS, () => showOutbox(logsUrl));
  poll(SERVER_POLL_MS, showServer);
  poll(SERVER_POLL_MS, () => showLevels(log));
}
