export { type ConfigureFromFileOptions, configureFromFile } from './configure-from-file.js';
export { type FileAppender, type FileAppenderOptions, fileAppender } from './file-appender.js';
export type { ActiveFile, RollOptions, RollUnit } from './files/roll-options.js';
export { toNodeListener } from './to-node-listener.js';
