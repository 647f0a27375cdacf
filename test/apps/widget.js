import { createLogging } from 'stowlog';
import { remoteAppender } from 'stowlog/remote';

const { getLogger } = createLogging({
  context: { app: 'chat' },
  appenders: [remoteAppender({ url: '/logs/chat' })],
});

getLogger('chat.Window').info('Opened');
