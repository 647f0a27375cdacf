import { withLogging } from 'stowlog/edge';
import './logging.js';

export const onRequest = withLogging((context) => context.next(), { requests: true });
