import { flush, getLogger } from 'stowlog';
import { captureErrors } from 'stowlog/browser';
import './logging.js';

// On a server too, this keeps an error that `withLogging` has logged from being logged again below.
captureErrors();

export async function onRequestError(error, { method }, { routePath }) {
  getLogger('next').errorException(error, { method, route: routePath });
  await flush();
}
