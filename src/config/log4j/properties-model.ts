import type { Settings } from '../settings/settings.js';
import { didYouMean, likelySpelling } from '../settings/spelling.js';
import { Component } from './component.js';
import type { Log4jLogger, Log4jModel } from './model.js';
import { loggersInProperties } from './properties-loggers.js';

const APPENDER = 'log4j.appender.';
const PART = /^(layout|rollingPolicy|triggeringPolicy|errorHandler|filter\.[^.]+)(?:\.(.+))?$/is;

const inAnyCase = (name: string): string => name.toLowerCase();

function componentAt(settings: Settings, key: string): Component {
  const component = new Component(settings.get(key), inAnyCase);
  for (const [name, setting] of settings.under(`${key}.`)) component.setParameter(name, setting);
  return component;
}

function appenderAt(settings: Settings, key: string): Component {
  const appender = new Component(settings.get(key), inAnyCase);
  const members = settings.under(`${key}.`);
  const byName = new Map(members.map(([name, setting]) => [inAnyCase(name), setting]));
  const parts = new Map<string, Component>();
  for (const [name, setting] of members) {
    const [, partName, parameter] = PART.exec(name) ?? [];
    if (!partName) {
      appender.setParameter(name, setting);
      continue;
    }
    const id = inAnyCase(partName);
    const part = parts.get(id) ?? new Component(byName.get(id) ?? setting.withoutValue(), inAnyCase);
    parts.set(id, part);
    if (parameter) part.setParameter(parameter, setting);
  }
  // Log4j sorts filters by their ids as text, so `filter.10` comes before `filter.2`.
  for (const [id, part] of [...parts].sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (id.startsWith('filter.')) appender.filters.push(part);
    else appender.setPart(id, part);
  }
  return appender;
}

/** A name may hold dots, so a key defines an appender if a logger names it or if it looks the part. */
function appenderNames(settings: Settings, referred: Set<string>): string[] {
  return settings
    .under(APPENDER)
    .filter(
      ([name, { entry }]) =>
        referred.has(name) || !name.includes('.') || /Appender\s*$/.test(entry.value ?? ''),
    )
    .map(([name]) => name);
}

/** Warns once for each appender that has settings but no class, which is how a misspelt name shows. */
function warnOfStraySettings(settings: Settings, names: string[]): void {
  const known = names.map((name) => `${name}.`);
  for (const [name, setting] of settings.under(APPENDER)) {
    if (known.some((prefix) => `${name}.`.startsWith(prefix))) continue;
    const [stray = ''] = name.split('.');
    setting.warn(`there is no appender "${stray}"${didYouMean(likelySpelling(stray, names))}`);
    known.push(`${stray}.`);
  }
}

function warnOfStrayAdditivity(settings: Settings, loggers: Log4jLogger[]): void {
  const names = new Set(loggers.map(({ name }) => name).filter(Boolean));
  for (const [name, setting] of settings.under('log4j.additivity.')) {
    if (names.has(name) || setting.flag() !== false) continue;
    const hint = didYouMean(likelySpelling(name, names));
    setting.warn(`Log4j ignores this without a log4j.logger.${name} line${hint}`);
  }
}

export function modelOfProperties(settings: Settings): Log4jModel {
  const { threshold, loggers } = loggersInProperties(settings);
  const names = appenderNames(
    settings,
    new Set(loggers.flatMap(({ references }) => references.map(({ text }) => text))),
  );
  warnOfStraySettings(settings, names);
  warnOfStrayAdditivity(settings, loggers);
  return {
    threshold,
    loggers,
    appenders: new Map(names.map((name) => [name, appenderAt(settings, APPENDER + name)])),
    throwableRenderer: componentAt(settings, 'log4j.throwableRenderer'),
  };
}
