'use client';
import { getLogger } from 'stowlog';
import { startLogging } from 'stowlog/app';

const options = { url: process.env.NEXT_PUBLIC_LOG_URL, app: 'page' };
startLogging(options);

export function Started({ sku }) {
  // Again within the render, where Next.js objects to the clock and to random numbers.
  startLogging(options);
  getLogger('shop.Started').info(`Started ${sku}`);
  return <p>{`Started ${sku}`}</p>;
}
