import type { Host } from '../host.js';
import type { PropertiesConfig } from '../options.js';
import { defaultLayout, readRenderer } from './layouts.js';
import { readLog4jLevels } from './levels.js';
import type { Log4jModel } from './model.js';
import { readRoutes } from './routes.js';

export function readLog4j(model: Log4jModel, given: Host): PropertiesConfig {
  const renderError = model.throwableRenderer && readRenderer(model.throwableRenderer, given);
  const host = renderError ? { ...given, layoutOptions: { ...given.layoutOptions, renderError } } : given;
  const { level = 'debug', levels } = readLog4jLevels(model);
  const appenders = readRoutes(model, host);
  // Log4j would fall silent. A file that was written for a server should still show something in a browser.
  if (!appenders.length) appenders.push(host.console('System.out', defaultLayout(host)));
  return { level, levels, appenders };
}
