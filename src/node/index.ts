export type { ActiveFile, RollOptions, RollUnit } from '../config/roll-options.js';
export { type ConfigureFromFileOptions, configureFromFile } from './configure-from-file.js';
export { type FileAppender, type FileAppenderOptions, fileAppender } from './file-appender.js';
export { toNodeListener } from './to-node-listener.js';
