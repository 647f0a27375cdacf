import { actions, log } from './actions.ts';
import { LOGS_URL, setUpLogging } from './logging.ts';
import { startPanels } from './panels.ts';

setUpLogging({ userId: 42 });
startPanels({ logsUrl: LOGS_URL, log });

for (const button of document.querySelectorAll<HTMLElement>('[data-action]')) {
  button.addEventListener('click', () => actions[button.dataset.action ?? '']?.(button.dataset));
}
