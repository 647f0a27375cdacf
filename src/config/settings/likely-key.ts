import { likelySpelling } from './spelling.js';

/** What can follow each dialect's prefix. */
const SECTIONS: Record<string, string> = {
  log4j:
    'rootLogger rootCategory logger category additivity appender threshold throwableRenderer debug reset',
  simplelog:
    'defaultLevel defaultTrace import console logFile reloading printStackTraces dateFormat format rollover',
};

/** The key that was probably meant, if `key` starts almost as one of Log4j's or Simple Log's does. */
export function likelyKey(key: string): string | undefined {
  if (/^root(Logger|Category)$/i.test(key)) return likelyKey(`log4j.${key}`) ?? `log4j.${key}`;
  if (/^default(Level|Trace)$/i.test(key)) return likelyKey(`simplelog.${key}`) ?? `simplelog.${key}`;
  const [first = '', second = '', ...rest] = key.split('.');
  const prefix = likelySpelling(first, Object.keys(SECTIONS));
  const section = prefix && likelySpelling(second, SECTIONS[prefix]?.split(' ') ?? []);
  const spelling = section && [prefix, section, ...rest].join('.');
  return spelling === key ? undefined : spelling;
}
