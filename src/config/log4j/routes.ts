import type { Appender } from '../../core/logger/types.js';
import { only } from '../../filters/only.js';
import type { Host } from '../host.js';
import { didYouMean, likelySpelling } from '../settings/spelling.js';
import { readAppender } from './appenders.js';
import type { Mention } from './component.js';
import type { Log4jModel } from './model.js';

/** Appenders that each refer to the next twice would otherwise grow to millions. */
const MAX_OUTLETS = 100;
const MAX_CHAIN = 16;

/** Makes a function that follows references. Each appender is read once, and only if something refers to it. */
function referenceFollower({ appenders }: Log4jModel, host: Host): (references: Mention[]) => Appender[] {
  const outlets = new Map<string, Appender[]>();

  function follow({ text: name, setting }: Mention, chain: string[]): Appender[] | undefined {
    const appender = appenders.get(name);
    if (!appender) {
      return setting.warn(
        `there is no appender "${name}"${didYouMean(likelySpelling(name, appenders.keys()))}`,
      );
    }
    if (chain.includes(name)) return setting.warn(`"${name}" would pass records to itself`);
    if (chain.length === MAX_CHAIN)
      return setting.warn(`records would pass more than ${MAX_CHAIN} appenders`);
    const found =
      outlets.get(name) ??
      readAppender(name, appender, host, () => followAll(appender.references, [...chain, name]));
    outlets.set(name, found);
    return found.length > MAX_OUTLETS
      ? setting.warn(`"${name}" leads to more than ${MAX_OUTLETS} appenders`)
      : found;
  }

  function followAll(references: Mention[], chain: string[] = []): Appender[] {
    const distinct = new Map(references.map((reference) => [reference.text, reference]));
    return [...distinct.values()].flatMap((reference) => follow(reference, chain) ?? []);
  }
  return followAll;
}

/**
 * One appender for each time that a logger names one. So, as in Log4j, an appender that is named by a logger
 * and by its ancestor gets that logger's records twice.
 */
export function readRoutes(model: Log4jModel, host: Host): Appender[] {
  const follow = referenceFollower(model, host);
  const nonAdditive = model.loggers
    .filter(({ additivity }) => additivity?.flag() === false)
    .map(({ name }) => name);
  return model.loggers.flatMap(({ name, references }) => {
    const prefix = name && `${name}.`;
    const except = references.length ? nonAdditive.filter((other) => other.startsWith(prefix)) : [];
    return follow(references).map((appender) =>
      only({ loggers: name ? [name] : undefined, except }, appender),
    );
  });
}
