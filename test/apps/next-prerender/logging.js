import { configure, consoleAppender } from 'stowlog';
import { redact, sample, throttle } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';

configure({
  trace: true,
  processors: [sample({ rate: 1 }), throttle({ limit: 500 }), redact()],
  appenders: [consoleAppender(), remoteAppender({ url: process.env.NEXT_PUBLIC_LOG_URL })],
});
