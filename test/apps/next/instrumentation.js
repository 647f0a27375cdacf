import { flush, getLogger } from 'stowlog';
import { captureErrors } from 'stowlog/browser';
import './logging.js';

// So that an error which `withLogging` has logged is not logged again below.
captureErrors();

export async function onRequestError(error, { method }, { routePath }) {
  getLogger('next').errorException(error, { method, route: routePath });
  await flush();
}
