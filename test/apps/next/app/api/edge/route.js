import { after } from 'next/server';
import { withLogging } from 'stowlog/edge';
import { order } from '../../order.js';

export const runtime = 'edge';
export const GET = withLogging(order, { waitUntil: after, requests: true });
