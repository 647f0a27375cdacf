import { isNextServer } from './host.js';

/**
 * Epoch milliseconds. Next.js fails a prerender that reads `Date`, so there `performance` stands in, which
 * elsewhere would lag after sleep. Some old libraries make `Date.now` return a Date.
 */
export const now = (): number =>
  isNextServer ? Math.floor(performance.timeOrigin + performance.now()) : +Date.now();

/** Whether `time` is within `ms` of now. One from the future counts too, but a clock set far back ends it. */
export const isRecent = (time: number | undefined, ms: number): boolean =>
  Math.abs(now() - (time as number)) < ms;
