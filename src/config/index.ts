export { fromProperties } from './from-properties.js';
export type { PropertiesConfig, PropertiesOptions } from './read-config.js';
export type { PropertiesWarning } from './settings.js';
export { type LevelWatcher, type WatchLevelsOptions, watchLevels } from './watch-levels.js';
