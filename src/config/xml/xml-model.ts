import { Component, type Mention } from '../log4j/component.js';
import { type Log4jLogger, type Log4jModel, mentionIn } from '../log4j/model.js';
import type { Tag } from './tag.js';

const TOP_ELEMENTS = ['appender', 'logger', 'category', 'root', 'throwableRenderer'];
const LOGGER_ELEMENTS = ['level', 'priority', 'appender-ref'];

/** In XML only the first letter of a parameter may be in either case. */
const decapitalize = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

/** Log4j does not trim names. */
function nameIn(tag: Tag, attribute = 'name'): Mention {
  const setting = tag.attribute(attribute);
  return { text: setting.untrimmed() ?? '', setting };
}

function toComponent(tag: Tag): Component {
  const component = new Component(tag.attribute('class'), decapitalize);
  for (const child of tag.children()) {
    if (child.name === 'param') component.setParameter(nameIn(child).text, child.parameterValue());
    else if (child.name === 'filter') component.filters.push(toComponent(child));
    else if (child.name === 'appender-ref') component.references.push(nameIn(child, 'ref'));
    else component.setPart(child.name, toComponent(child));
  }
  return component;
}

/** A second element for a logger keeps the first one's level, but not its appenders or additivity. */
function toLogger(tag: Tag, name: string, earlier?: Log4jLogger): Log4jLogger {
  tag.warnOfAttributes(name ? ['name', 'additivity', 'class'] : []);
  const logger: Log4jLogger = {
    name,
    level: earlier?.level,
    additivity: tag.attribute('additivity'),
    references: [],
  };
  for (const child of tag.children()) {
    const parameter = child.name === 'param' ? decapitalize(nameIn(child).text) : '';
    if (child.name === 'appender-ref') logger.references.push(nameIn(child, 'ref'));
    else if (/^(level|priority)$/.test(parameter || child.name))
      logger.level = mentionIn(child.attribute('value'));
    else if (parameter === 'additivity') logger.additivity = child.attribute('value');
    else child.warnOfElement(LOGGER_ELEMENTS);
  }
  return name ? logger : { ...logger, additivity: undefined };
}

function readLoggers(tags: Tag[]): Log4jLogger[] {
  const loggers = new Map<string, Log4jLogger>([['', { name: '', references: [] }]]);
  for (const tag of tags.filter(({ name }) => /^(root|logger|category)$/.test(name))) {
    const name = tag.name === 'root' ? '' : nameIn(tag).text;
    if (name !== name.trim()) tag.warn('to Log4j the blanks are part of the name; remove them');
    if (name || tag.name === 'root') loggers.set(name, toLogger(tag, name, loggers.get(name)));
    else tag.warn('is left out, because it has no name');
  }
  return [...loggers.values()];
}

/** Log4j finds an appender at any depth. */
const appendersIn = (tags: Tag[]): Tag[] =>
  tags.flatMap((tag) => (tag.name === 'appender' ? [tag] : appendersIn(tag.children())));

function readAppenders(tags: Tag[]): Map<string, Component> {
  const appenders = new Map<string, Component>();
  for (const tag of appendersIn(tags)) {
    const name = tag.element.attributes.get('name') ?? '';
    tag.warnOfAttributes(['name', 'class']);
    if (appenders.has(name)) tag.warn('is left out, because an earlier appender has this name');
    else appenders.set(name, toComponent(tag));
  }
  return appenders;
}

export function modelOfXml(root: Tag): Log4jModel {
  const tags = root.children('');
  root.warnOfAttributes(['threshold', 'debug', 'configDebug', 'reset']);
  for (const tag of tags) if (!TOP_ELEMENTS.includes(tag.name)) tag.warnOfElement(TOP_ELEMENTS);
  return {
    threshold: nameIn(root, 'threshold'),
    loggers: readLoggers(tags),
    appenders: readAppenders(tags),
    throwableRenderer: tags
      .filter(({ name }) => name === 'throwableRenderer')
      .map(toComponent)
      .pop(),
  };
}
