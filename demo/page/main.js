import { actions, log } from './actions.js';
import { LOGS_URL, startLogging } from './logging.js';
import { startPanels } from './panels.js';

startLogging({ userId: 42 });
startPanels({ logsUrl: LOGS_URL, log });

for (const button of document.querySelectorAll('[data-action]')) {
  button.addEventListener('click', () => actions[button.dataset.action](button.dataset));
}
