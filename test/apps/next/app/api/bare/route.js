import { withLogging } from 'stowlog/edge';
import { order } from '../../order.js';

export const runtime = 'edge';
export const GET = withLogging(order, { requests: true });
