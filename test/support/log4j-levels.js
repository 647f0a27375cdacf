import { getLogger } from 'stowlog';

const LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'verbose', 'ludicrous'];

/** Our name for a level of Log4j's or Simple Log's. */
export const levelOf = (name) => ({ TRACE: 'verbose', ALL: 'ludicrous' })[name] ?? name.toLowerCase();

/** How many levels a level, or a logger, lets through. */
export const rankOf = (name) => LEVELS.indexOf(levelOf(name)) + 1;
export const rankOfLogger = (name) => LEVELS.filter(getLogger(name).wouldLog).length;

export const mapValues = (table, map) =>
  Object.fromEntries(Object.entries(table).map(([key, value]) => [key, map(key, value)]));
