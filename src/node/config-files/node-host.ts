import type { Host } from '../../config/host.js';
import { log4jFile } from './log4j-file.js';
import { readPath } from './read-path.js';
import { simpleLogFile } from './simple-log-file.js';

/** A host that has files, and both of the console's streams. */
export function nodeHost(layoutOptions: Host['layoutOptions'], classes: Host['classes']): Host {
  const host: Host = {
    layoutOptions,
    classes,
    console: (stream, layout) => (record) =>
      console[stream === 'System.err' ? 'error' : 'log'](layout(record)),
    path: readPath,
    simpleLogFile: (settings, layout) => simpleLogFile(settings, layout, host),
    log4jFile: (appender, layout, roll) => log4jFile(appender, layout, host, roll),
  };
  return host;
}
