import '../logging.js';
import { createRoot } from 'react-dom/client';
import { getLogger } from 'stowlog';
import { App } from './app.jsx';

function logError(error, { componentStack }) {
  getLogger('react').errorException(error, { componentStack });
  console.error(error); // React no longer prints it
}

createRoot(document.getElementById('app'), { onUncaughtError: logError, onCaughtError: logError }).render(
  <App />,
);
