import { attempt } from './attempt.js';

/** 16 random digits. React Native has no `crypto`, and workerd refuses it at module scope. */
export function randomId(radix = 36): string {
  const bytes = new Uint8Array(16).map(() => Math.random() * radix);
  attempt(() => crypto.getRandomValues(bytes));
  return bytes.reduce((id, byte) => id + (byte % radix).toString(radix), '');
}
