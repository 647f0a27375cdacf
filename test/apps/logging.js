import { configure } from 'stowlog';
import { captureErrors, pageContext } from 'stowlog/browser';
import { redact } from 'stowlog/filters';
import { remoteAppender } from 'stowlog/remote';

configure({ processors: [pageContext(), redact()], appenders: [remoteAppender({ url: '/logs' })] });
captureErrors();
