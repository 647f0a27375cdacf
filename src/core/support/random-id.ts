import { host } from './host.js';

/** 16 random digits of base `radix`. `randomUUID` is missing on plain-HTTP pages, and `crypto` in React Native. */
export function randomId(radix = 36): string {
  const bytes = new Uint8Array(16).map(() => Math.random() * 256);
  host.crypto?.getRandomValues?.(bytes);
  return bytes.reduce((id, byte) => id + (byte % radix).toString(radix), '');
}
