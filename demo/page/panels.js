// The demo's instruments: the outbox, the switch, and what the server has received.
import { flush } from 'stowlog';
import { readOutbox } from './outbox.js';
import { showRecords } from './record-list.js';

const OUTBOX_POLL_MS = 150;
const SERVER_POLL_MS = 500;

const find = (selector) => document.querySelector(selector);
const toggle = find('#endpoint');

/** Counts flips of the switch, twice each, so it is odd while one is under way. */
let flips = 0;

function say(problem) {
  find('#problem').textContent = problem;
}

function showState(state) {
  document.body.dataset.state = state;
  find('#state').textContent = state === 'gone' ? 'Demo stopped' : `Server ${state}`;
  toggle.ariaChecked = state === 'up' || state === 'starting';
}

async function showOutbox(logsUrl) {
  const records = await readOutbox(logsUrl);
  showRecords(find('#outbox'), records);
  find('#outbox-count').textContent = records.length;
}

async function showServer() {
  const flipsBefore = flips;
  const answer = await fetch('/log-server').catch(() => undefined);
  const { isUp, records, next } = (await answer?.json()) ?? {};
  if (flips !== flipsBefore || flips % 2) return;
  showState(answer ? (isUp ? 'up' : 'down') : 'gone');
  if (!records) return;
  showRecords(find('#received'), records);
  find('#received-count').textContent = `${records.length}${next ? '+' : ''}`;
}

async function flip() {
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

function showLevels(log) {
  for (const button of document.querySelectorAll('button[data-level]')) {
    button.classList.toggle('off', !log.wouldLog(button.dataset.level));
  }
}

async function poll(ms, task) {
  try {
    await task();
  } catch {
    // Left to itself, `captureErrors` would log a failing instrument several times a second.
  }
  setTimeout(poll, ms, ms, task);
}

export function startPanels({ logsUrl, log }) {
  toggle.addEventListener('click', flip);
  poll(OUTBOX_POLL_MS, () => showOutbox(logsUrl));
  poll(SERVER_POLL_MS, showServer);
  poll(SERVER_POLL_MS, () => showLevels(log));
}
