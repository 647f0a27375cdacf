// The outage page's set-up, put together from the parts. The tea shop's is one call.
import { configure, consoleAppender } from 'stowlog';
import { captureErrors, pageContext } from 'stowlog/browser';
import { watchLevels } from 'stowlog/config';
import { flightRecorder, only, redact } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';

export const LOGS_URL = `${LOG_SERVER}/logs`;

export function setUpLogging({ userId }: { userId: number }): void {
  const remote = remoteAppender({ url: LOGS_URL });

  configure({
    level: 'info',
    levels: { 'shop.checkout': 'debug' },
    traces: { 'shop.Cart': true },
    context: { app: 'shop', version: '1.4.0', userId },
    processors: [pageContext(), redact()],
    appenders: [
      consoleAppender(),
      only({ except: ['shop.checkout'] }, remote),
      // The checkout's debug records leave the page only when an error follows them.
      only({ loggers: ['shop.checkout'] }, flightRecorder({ keep: 20 }, remote)),
    ],
  });

  captureErrors();
  // Rules from the viewer's level console. A real app would ask far less often.
  watchLevels({ url: `${LOG_SERVER}/levels`, query: { userId }, interval: 2000 });
}
