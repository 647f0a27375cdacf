export type { ClassContext, ClassFactory, Log4jFilter } from './classes/factory.js';
export { fromProperties } from './from-properties.js';
export { fromXml } from './from-xml.js';
export { type LevelWatcher, type WatchLevelsOptions, watchLevels } from './live-levels/watch-levels.js';
export type { PropertiesConfig, PropertiesOptions } from './options.js';
export type { PropertiesWarning } from './settings/warnings.js';
