import { configure } from 'stowlog';
import { captureErrors, pageContext } from 'stowlog/browser';
import { redact } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';

configure({
  context: { app: 'shop' },
  processors: [pageContext(), redact()],
  appenders: [remoteAppender({ url: process.env.NEXT_PUBLIC_LOG_URL })],
});
captureErrors();
